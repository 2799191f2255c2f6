//! A law as a fuzz target.

use std::cell::RefCell;

use purecheck_core::Verdict;
use purecheck_core::internal::{Cases, Options, search};

use super::checked::Checked;
use super::output::failure;
use super::output::text::Palette;
use crate::registry::{self, Obligation};

thread_local! {
    /// Caches the laws by name, since a fuzzer calls `fuzz` millions of times.
    static FOUND: RefCell<Vec<(String, Obligation)>> = const { RefCell::new(Vec::new()) };
}

/// Checks a registered law on the one case that a fuzzer's `input` encodes.
///
/// `law` is the law's path, or any unique suffix of it. Its crate must be linked, which
/// `use that_crate as _;` ensures. To fuzz a [`Check`](crate::Check), call its `report_bytes`.
///
/// ```
/// #[purecheck::meta]
/// fn halves_add_up(n: u32) -> bool {
///     n / 2 + n.div_ceil(2) == n
/// }
///
/// // In a cargo-fuzz target: fuzz_target!(|input: &[u8]| purecheck::fuzz("halves_add_up", input));
/// purecheck::fuzz("halves_add_up", &[1, 2, 3, 4]);
/// ```
///
/// # Panics
/// With the shrunk counterexample, if the case fails. Also if `law` names no single law.
pub fn fuzz(law: &str, input: &[u8]) {
    FOUND.with_borrow_mut(|found| {
        let at = found.iter().position(|(name, _)| name == law).unwrap_or_else(|| {
            found.push((law.into(), find(law)));
            found.len() - 1
        });
        let obligation = &found[at].1;
        let options = Options { cases: Cases::Input(input.into()), ..Options::new(1) };
        let findings = search(&obligation.check(), &options);
        if !findings.verdict.passes() && findings.verdict != Verdict::Vacuous {
            let checked = Checked::new(&obligation.law, findings);
            let rerun = format!("give this input to `--replay FILE {law}`, or to the fuzzer");
            panic!("{}\n{}", obligation.law.name, failure::text(&checked, &rerun, Palette::PLAIN));
        }
    });
}

fn find(law: &str) -> Obligation {
    let is_named = |it: &Obligation| {
        it.law.name.strip_suffix(law).is_some_and(|it| it.is_empty() || it.ends_with("::"))
    };
    let mut found = registry::obligations(&registry::items().collect::<Vec<_>>(), "");
    found.retain(is_named);
    let names: Vec<&str> = found.iter().map(|obligation| obligation.law.name.as_str()).collect();
    assert!(
        !names.is_empty(),
        "no law is named `{law}`: is its crate linked, and is it outside `#[cfg(test)]`?"
    );
    assert!(names.len() == 1, "`{law}` names several laws: {}", names.join(", "));
    assert!(!found[0].law.refuted, "`{law}` is `refuted`, so a failing case is no finding");
    found.remove(0)
}
