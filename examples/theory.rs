//! Checks hand-written traits against their contracts: `cargo run --example theory`.
//!
//! The program exits with an error unless every law passes. To see a failure, remove the call of
//! `to_ascii_lowercase` from `hash`.

use std::hash::{Hash, Hasher};

use purecheck::laws::{EqLaws, HashLaws};
use purecheck::prelude::*;

/// The name of an HTTP header, in which the case of a letter does not matter.
#[derive(Debug, Sample)]
struct Header(String);

impl PartialEq for Header {
    fn eq(&self, other: &Self) -> bool {
        self.0.eq_ignore_ascii_case(&other.0)
    }
}

impl Eq for Header {}

impl Hash for Header {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.to_ascii_lowercase().hash(hasher);
    }
}

#[meta(confidence = 1000)]
impl EqLaws for Header {}

#[meta(confidence = 1000)]
impl HashLaws for Header {}

purecheck::main!();
