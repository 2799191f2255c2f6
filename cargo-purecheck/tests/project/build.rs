//! Builds a freestanding guest, whose linker refuses the flags of the tests.

use std::env::var;

fn main() {
    let mut cargo = std::process::Command::new(var("CARGO").unwrap());
    cargo.args(["build", "--manifest-path=guest/Cargo.toml", "--target", &var("HOST").unwrap()]);
    cargo.args(["--target-dir", &var("OUT_DIR").unwrap()]);
    assert!(cargo.env("CARGO_ENCODED_RUSTFLAGS", "-Clinker=rust-lld").status().unwrap().success());
}
