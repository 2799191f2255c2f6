//! Merges the steps of a list of commands. Many that each add one item become one that adds them all.

use super::Shrinker;
use crate::tape::{Choice, GAP, Kind, List, Outline, Role, Run, Span, Tape, Token};

/// A longer script is left to the other passes first.
const MOST_STEPS: usize = 4096;
/// The most variants, and the most steps that have a list, that are tried as the target of a merge.
const MOST_VARIANTS: i128 = 32;
const MOST_TAKERS: usize = 4;
/// With at most this many steps, each single step is also tried for a merge.
const FEW_STEPS: usize = 32;

/// An element of a list that starts with the choice of a variant.
struct ScriptStep {
    span: Span,
    variant: Choice,
    /// Its first number, and the index of its first list.
    number: Option<Choice>,
    list: Option<usize>,
}

pub(super) fn merge(shrinker: &mut Shrinker<'_>) {
    shrinker.for_each_group(|shrinker, index| while merge_once(shrinker, index) {});
}

fn merge_once(shrinker: &mut Shrinker<'_>, index: usize) -> bool {
    let base = shrinker.base();
    let steps = steps(&base, index).unwrap_or_default();
    let last = steps.iter().map(|step| step.variant.value).max().unwrap_or(0).min(MOST_VARIANTS);
    let alike =
        (0..=last).map(|variant| steps.iter().filter(|it| it.variant.value == variant).collect());
    let alone = steps.iter().filter(|_| steps.len() <= FEW_STEPS).map(|step| vec![step]);
    let groups: Vec<Vec<&ScriptStep>> = alike.chain(alone).collect();
    groups.iter().filter(|it| it.first().is_some_and(|step| step.list.is_none())).any(|merged| {
        let takers = steps.iter().filter_map(|step| base.list(step.list?)).take(MOST_TAKERS);
        let mut candidates = takers.map(|list| into_list(&base.tape, merged, &list));
        candidates.any(|it| shrinker.keeps(it))
            || (merged.len() > 1 && into_one(shrinker, &base.tape, merged))
    })
}

fn steps(outline: &Outline, index: usize) -> Option<Vec<ScriptStep>> {
    let list = outline.list(index).filter(|list| list.run.is_none() && list.len() <= MOST_STEPS)?;
    let (mut steps, mut at) = (Vec::new(), index + 1);
    while at < list.span.next {
        let span = outline.spans[at];
        let own = Tape::of(outline.group(span));
        let variant = own.choices().next().map(|it| it.1).filter(|it| it.kind == Kind::Variant)?;
        let number = own.choices().map(|it| it.1).find(|it| it.kind == Kind::Integer);
        steps.push(ScriptStep {
            span,
            variant,
            number,
            list: (at..span.next).find(|&it| outline.spans[it].is_list),
        });
        at = span.next;
    }
    Some(steps)
}

/// One element for each of the `merged` steps, which has its number if it has one.
fn elements(merged: &[&ScriptStep]) -> Vec<Token> {
    let element = |step: &&ScriptStep| {
        [Some(GAP[0].clone()), step.number.map(Token::Choice), Some(Token::Close)]
    };
    merged.iter().flat_map(element).flatten().collect()
}

/// Removes the `merged` steps from a tape that has grown by `shift` tokens at position `edited`.
fn without(tape: &Tape, merged: &[&ScriptStep], edited: usize, shift: isize) -> Tape {
    let (mut tokens, mut copied) = (Vec::new(), 0);
    for ScriptStep { span, .. } in merged {
        let start = span.start.wrapping_add_signed(if span.start > edited { shift } else { 0 });
        tokens.extend_from_slice(&tape.tokens[copied..start]);
        copied = start + span.whole().len();
    }
    tokens.extend_from_slice(&tape.tokens[copied..]);
    Tape::from(tokens)
}

/// Moves the `merged` steps into the `list` of another step.
fn into_list(tape: &Tape, merged: &[&ScriptStep], list: &List<'_>) -> Tape {
    let at = if merged[0].span.start < list.span.start { 0 } else { list.len() };
    let numbers: Vec<i128> =
        merged.iter().map(|step| step.number.map_or(0, |it| it.value)).collect();
    let added = list
        .run
        .map_or_else(|| elements(merged), |run| vec![Token::Run(Run::of(run.domain(), &numbers))]);
    let longer = list.replaced(at..at, &added);
    without(
        &longer,
        merged,
        list.span.start,
        longer.tokens.len() as isize - tape.tokens.len() as isize,
    )
}

/// Replaces the `merged` steps by one step of any variant, which holds their list, their count or their sum.
fn into_one(shrinker: &mut Shrinker<'_>, tape: &Tape, merged: &[&ScriptStep]) -> bool {
    let (first, rest) = (merged[0], without(tape, &merged[1..], 0, 0));
    let number = |value: i128| Token::Choice(Choice::bare(Kind::Integer, value));
    let sum = merged
        .iter()
        .filter_map(|step| step.number)
        .fold(0, |sum: i128, it| sum.saturating_add(it.value));
    let list =
        [&[Token::Open(0, Role::List), number(0)][..], &elements(merged), &[Token::Close]].concat();
    let fields = [list, vec![number(merged.len() as i128)], vec![number(sum)]];
    (0..=first.variant.hi.min(MOST_VARIANTS)).any(|variant| {
        fields.iter().any(|field| {
            let start = [Token::Choice(first.variant.with(variant)), GAP[0].clone()];
            shrinker.keeps(
                rest.spliced(first.span.inside(), &[&start[..], field, &[Token::Close]].concat()),
            )
        })
    })
}

#[cfg(test)]
mod tests {
    use super::super::example::shrunk;
    use super::merge;

    /// Each step pushes one byte, or several.
    type Commands = Vec<Result<u8, Vec<u8>>>;

    fn pushed(script: &Commands) -> Vec<u8> {
        script
            .iter()
            .flat_map(|step| step.clone().map_or_else(|all| all, |one| vec![one]))
            .collect()
    }

    #[test]
    fn single_steps_go_into_the_list_of_another() {
        let text = "([(v0 (1)) (v0 (2)) (v1 (<3>)) (v0 (4))])";
        assert_eq!(
            shrunk(merge, text, |it: &Commands| pushed(it) == [1, 2, 3, 4]),
            [Err(vec![1, 2, 3, 4])]
        );
    }

    #[test]
    fn single_steps_become_one_of_another_variant() {
        let text = "([(v0 (1)) (v0 (2)) (v0 (3))])";
        assert_eq!(
            shrunk(merge, text, |it: &Commands| pushed(it) == [1, 2, 3]),
            [Err(vec![1, 2, 3])]
        );
    }

    #[test]
    fn amounts_are_summed() {
        let fails =
            |it: &Vec<Option<u8>>| it.iter().flatten().map(|&it| u32::from(it)).sum::<u32>() == 9;
        assert_eq!(shrunk(merge, "([(v1 (4)) (v1 (5))])", fails), [Some(9)]);
    }
}
