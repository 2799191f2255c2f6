//! Each witness exists when it should, proves what it claims, and is as short as can be.

use purecheck::prelude::*;

use super::APPLYING;
use super::generators::text_for;
use crate::sample::{related_editors, small_text};
use crate::{Def, DefUndef, Diff, Editor, Patch, Polar, Undef};

#[meta]
fn def_sound_complete(a: Editor) -> bool {
    a == Editor::FAIL || exists(Def(a.clone()), |text| a.action(text).is_some())
}

#[meta]
fn undef_sound_complete(a: Editor) -> bool {
    cover!("partial", !a.is_total(), APPLYING);
    a.is_total() || exists(Undef(a.clone()), |text| a.action(text).is_none())
}

#[meta]
fn def_undef_sound(#[within(related_editors())] pair: (Editor, Editor)) -> bool {
    let (a, b) = pair;
    let claim = DefUndef(a.clone(), b.clone());
    cover!("has a witness", claim.witness().is_some(), 0.2);
    exists_or_vacuous(claim, |text| a.action(text.clone()).is_some() && b.action(text).is_none())
}

/// `a.then(&a.inv())` changes nothing and accepts what `a` accepts. So the algebra can say, with no
/// quantifier over texts, that `b` accepts all that `a` does.
#[meta]
fn def_undef_complete(#[within(related_editors())] pair: (Editor, Editor)) -> bool {
    let (a, b) = pair;
    let included = b.then(&b.inv()).then(&a) == a;
    cover!("not included", !included, 0.2);
    included || exists_some(DefUndef(a, b))
}

#[meta]
fn diff_sound_complete(#[within(related_editors())] pair: (Editor, Editor)) -> bool {
    let (a, b) = pair;
    cover!("only the outputs differ", a != b && a.then(&a.inv()) == b.then(&b.inv()), 0.1);
    a == b || exists(Diff(a.clone(), b.clone()), |text| a.action(text.clone()) != b.action(text))
}

/// `claim` holds of just the texts that are `expected`, and of none shorter than its witness.
#[meta(tactic)]
fn is_least(claim: impl Witness<Domain = String>, text: &String, expected: bool) -> Meta<bool> {
    let no_longer = |witness: String| witness.chars().count() <= text.chars().count();
    Meta(claim.holds(text) == expected && (!expected || exists(claim, no_longer)))
}

#[meta]
fn witnesses_are_shortest(
    #[within(related_editors())] pair: (Editor, Editor),
    #[within(one_of((text_for(&pair.0), text_for(&pair.1), small_text())))] text: String,
) -> impl Checkable {
    let (a, b) = pair;
    let (x, y) = (a.action(text.clone()), b.action(text.clone()));
    cover!("applies", x.is_some(), APPLYING);
    [
        is_least(Def(a.clone()), &text, x.is_some()),
        is_least(Undef(a.clone()), &text, x.is_none()),
        is_least(DefUndef(a.clone(), b.clone()), &text, x.is_some() && y.is_none()),
        is_least(Diff(a, b), &text, x != y),
    ]
}
