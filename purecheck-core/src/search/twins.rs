//! Cases in which two compound values are equal or nearly so.
//!
//! Laws about equality, order, hashing and differences live on such pairs, and independent draws
//! never give them.

use super::edit::tweak;
use crate::choice::tape::{Span, Tape, spans};
use crate::source::rng::Rng;

/// So many of the outermost groups are considered, which keeps a long case cheap.
const CONSIDERED: usize = 48;

/// `original` with one value made a near copy of another, if it has two of a kind.
pub(super) fn twin(original: &Tape, rng: &mut Rng) -> Option<Tape> {
    let kin = kin(&spans(&original.tokens), rng)?;
    let largest = kin.iter().max_by_key(|span| span.choices).copied();
    let model = largest.filter(|_| !rng.one_in(8)).unwrap_or_else(|| rng.pick(&kin));
    // A transitive law needs three, and any of them may be the one that differs.
    let first = rng.below(kin.len());
    let count = if kin.len() > 2 && rng.one_in(2) { 3 } else { 2 };
    let mut copy = Tape { tokens: original.tokens[model.whole()].to_vec() };
    let mut copies = Vec::new();
    for member in 0..count {
        let edits = if member == 0 { 0 } else { rng.pick(&[0, 1, 1, 1, 1, 2, 2, 3]) };
        (0..edits).for_each(|_| tweak(&mut copy, rng));
        copies.push(((first + member) % kin.len(), copy.clone()));
    }
    let (mut parts, mut copied) = (Vec::new(), 0);
    for (at, target) in kin.iter().enumerate() {
        if let Some((_, copy)) = copies.iter().find(|(place, _)| *place == at) {
            parts.extend([&original.tokens[copied..target.start], &copy.tokens]);
            copied = target.end;
        }
    }
    parts.push(&original.tokens[copied..]);
    Some(Tape { tokens: parts.concat() })
}

/// Two or more groups of one label and depth, of which one at least is more than a scalar.
fn kin(spans: &[Span], rng: &mut Rng) -> Option<Vec<Span>> {
    let (mut found, mut budget) = (None, CONSIDERED);
    for depth in 0..8 {
        let level: Vec<Span> =
            spans.iter().filter(|it| it.depth == depth).take(budget).copied().collect();
        budget -= level.len();
        let has_kin = |span: &&Span| {
            span.choices > 1
                && level.iter().any(|it| it.label == span.label && it.start != span.start)
        };
        let labels: Vec<u32> = level.iter().filter(has_kin).map(|span| span.label).collect();
        if !labels.is_empty() {
            let label = rng.pick(&labels);
            found = Some(level.iter().filter(|span| span.label == label).copied().collect());
        }
        if level.is_empty() || (found.is_some() && !rng.one_in(8)) {
            break;
        }
    }
    found
}
