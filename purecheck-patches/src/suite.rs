//! The specification of this crate, as registered laws.

mod adequacy;
mod algebra;
mod generators;
mod inversion;
mod normal_form;
mod scale;
mod witnesses;

pub use inversion::PatchInvert;

/// The share of its cases in which a law's patch must apply. A rejected input tests little.
const APPLYING: f64 = 1.0 / 3.0;
