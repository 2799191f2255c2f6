//! Edits of whole values.

use super::Mutator;
use crate::rng::{Rng, SELDOM};
use crate::tape::{Kind, Outline, Span, Tape};

/// Only this many of the outermost groups are candidates for twins, which keeps a long case cheap.
const CONSIDERED: usize = 48;
const DEEPEST: usize = 8;

/// Empties the group of one value, so that the replay draws it anew.
pub(super) fn redraw(mutator: &mut Mutator<'_>, case: &Outline) -> Option<Tape> {
    let span = case.spans.get(mutator.rng.below(case.spans.len()))?;
    Some(case.tape.spliced(span.inside(), &[]))
}

/// Takes another variant, with new fields.
pub(super) fn switch_variant(mutator: &mut Mutator<'_>, case: &Outline) -> Option<Tape> {
    let variants = mutator.choices(&case.tape.tokens, None, &|it| it.kind == Kind::Variant);
    let (at, choice) = mutator.any(&variants)?;
    let mut tape = case.tape.spliced(at.token + 1..case.around(at.token)?.end - 1, &[]);
    tape.set(at, mutator.rng.between(choice.lo, choice.hi));
    Some(tape)
}

/// Replaces a value with one of the same label, from this case or another.
pub(super) fn transplant(mutator: &mut Mutator<'_>, case: &Outline) -> Option<Tape> {
    let target = case.spans.get(mutator.rng.below(case.spans.len()))?;
    let donor = if mutator.rng.coin() { mutator.donor().unwrap_or(case) } else { case };
    let part = mutator.span(donor, &|span| span.label == target.label)?;
    Some(case.tape.spliced(target.whole(), donor.group(donor.spans[part])))
}

/// Makes one value a near copy of another, if the case has two of a kind.
pub(crate) fn twin(mutator: &mut Mutator<'_>, case: &Outline) -> Option<Tape> {
    let rng = &mut mutator.rng;
    let kin = kin(&case.spans, rng)?;
    let largest = *kin.iter().max_by_key(|span| span.choices)?;
    let mut copy = Tape::of(case.group(if rng.one_in(SELDOM) { rng.pick(&kin) } else { largest }));
    // A law of transitivity needs three similar values, and any of them may be the one that differs.
    let (first, count) = (rng.below(kin.len()), rng.pick(&[2, 3]).min(kin.len()));
    let mut copies = vec![copy.clone()];
    while copies.len() < count {
        for _ in 0..mutator.rng.pick(&[0, 1, 1, 1, 1, 2, 2, 3]) {
            copy = mutator.tweak(copy);
        }
        copies.push(copy.clone());
    }
    let (mut tokens, mut copied) = (Vec::new(), 0);
    for (at, target) in kin.iter().enumerate() {
        if let Some(copy) = copies.get((at + kin.len() - first) % kin.len()) {
            tokens.extend_from_slice(&case.tape.tokens[copied..target.start]);
            tokens.extend_from_slice(&copy.tokens);
            copied = target.end;
        }
    }
    tokens.extend_from_slice(&case.tape.tokens[copied..]);
    Some(Tape::from(tokens))
}

/// Two or more groups of one label and depth, of which one at least is more than a scalar.
fn kin(spans: &[Span], rng: &mut Rng) -> Option<Vec<Span>> {
    let (mut found, mut budget) = (None, CONSIDERED);
    for depth in 0..DEEPEST {
        let mut level: Vec<Span> =
            spans.iter().filter(|it| it.depth == depth).take(budget).copied().collect();
        budget -= level.len();
        let has_kin = |span: &&Span| {
            span.choices > 1
                && level.iter().any(|it| it.label == span.label && it.start != span.start)
        };
        let labels: Vec<u32> = level.iter().filter(has_kin).map(|span| span.label).collect();
        if level.is_empty() {
            break;
        }
        if let Some(&label) = labels.get(rng.below(labels.len())) {
            level.retain(|span| span.label == label);
            found = Some(level);
        }
        if found.is_some() && !rng.one_in(SELDOM) {
            break;
        }
    }
    found
}
