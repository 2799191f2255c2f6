//! The same laws for libFuzzer, whose inputs are padded to the size in `SIZE`.

#![no_main]

use std::sync::LazyLock;

static SIZE: LazyLock<usize> = LazyLock::new(|| std::env::var("SIZE").unwrap().parse().unwrap());

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut file = input.to_vec();
    file.resize(*SIZE, 0);
    chunks::read(&file);
});
