//! The same laws for libFuzzer, which has the number of its bug in `BUG`.

#![no_main]

use std::sync::LazyLock;

static BUG: LazyLock<u8> = LazyLock::new(|| std::env::var("BUG").unwrap().parse().unwrap());

libfuzzer_sys::fuzz_target!(|file: &[u8]| viewer::view(file, *BUG));
