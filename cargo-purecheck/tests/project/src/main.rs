fn main() {}

#[cfg(test)]
#[purecheck::meta]
fn twin(n: u8) -> bool {
    n < 7
}
