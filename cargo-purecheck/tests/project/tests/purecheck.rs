//! This crate has the name of the engine.

use std::env::{var, vars};

#[purecheck::meta]
fn is_instrumented(code: u64) -> bool {
    std::hint::black_box(code) != 0x5EC2_E7C0_DE01_77AB
}

#[purecheck::meta]
fn has_its_environment(_flag: bool) {
    assert_eq!(option_env!("WRAPPED"), Some("yes"));
    assert_eq!(var("CURRENCY").as_deref(), Ok("EUR"));
    let is_leaked = |name: &str| name.starts_with("PURECHECK_") || name == "RUSTC_WRAPPER";
    assert_eq!(vars().find(|it| is_leaked(&it.0) || it.1.contains("--record")), None);
}
