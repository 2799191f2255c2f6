//! Generators from proptest strategies.

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use purecheck_core::internal::{Site, opaque, settle, walk};

use crate::{Generator, from_fn};

/// The values of a proptest strategy. Needs the feature `proptest`.
///
/// The strategy samples and shrinks in its own way, from a seed that the engine gives it. So the
/// cases are deterministic, but they are proptest's, and a law over it is never `Proved`.
///
/// ```
/// use purecheck::prelude::*;
///
/// #[meta]
/// fn sums_fit(#[within(from_strategy(proptest::collection::vec(0..10_u32, 0..5)))] xs: Vec<u32>) -> bool {
///     xs.iter().sum::<u32>() <= 36
/// }
/// # fn main() { purecheck::__private::doctest(module_path!(), 1) }
/// ```
#[track_caller]
pub fn from_strategy<S: Strategy>(strategy: S) -> impl Generator<Value = S::Value> {
    // The default reads `PROPTEST_*` variables, so what decides a value is set here.
    let config = Config {
        max_local_rejects: 1000,
        max_flat_map_regens: 1000,
        cases: 256,
        failure_persistence: None,
        ..Config::default()
    };
    let site = Site::here();
    from_fn(move |source| {
        let seed = opaque(source).to_le_bytes().repeat(4);
        let rng = TestRng::from_seed(RngAlgorithm::ChaCha, &seed);
        let made = strategy.new_tree(&mut TestRunner::new_with_rng(config.clone(), rng));
        let mut tree =
            settle(source, site, made.map_err(|it| format!("the strategy failed: {it}")))?;
        walk(source, &mut |back| if back { tree.complicate() } else { tree.simplify() })?;
        Ok(tree.current())
    })
}
