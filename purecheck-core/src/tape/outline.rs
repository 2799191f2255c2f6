//! A tape with the index of its groups, and a view of a list that hides how its elements are held.

use std::ops::Range;

use super::{Choice, Domain, GAP, Position, Role, Run, Tape, Token};

/// Where a group lies on its tape.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    /// The index of the group's `Open`.
    pub(crate) start: usize,
    /// The index after its `Close`.
    pub(crate) end: usize,
    pub(crate) label: u32,
    pub(crate) is_list: bool,
    pub(crate) parent: Option<usize>,
    pub(crate) depth: usize,
    /// The index of the first span that is not within this one.
    pub(crate) next: usize,
    pub(crate) choices: usize,
}

impl Span {
    pub(crate) fn whole(&self) -> Range<usize> {
        self.start..self.end
    }

    pub(crate) fn inside(&self) -> Range<usize> {
        self.start + 1..self.end - 1
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Outline {
    pub(crate) tape: Tape,
    /// The groups, in the order in which they open. The values of a run have none.
    pub(crate) spans: Vec<Span>,
}

impl Outline {
    /// The groups of the tape must all be closed.
    pub(crate) fn of(tape: Tape) -> Self {
        let tokens = tape.tokens.as_slice();
        let mut spans: Vec<Span> = Vec::with_capacity(tokens.len() * 2 / 5);
        let (mut open, mut depth, mut choices, mut at) = (None, 0, 0, 0);
        while at < tokens.len() {
            match (&tokens[at], open) {
                (&Token::Open(label, role), parent) => {
                    let (start, end, next, is_list) = (at, at, 0, matches!(role, Role::List));
                    open = Some(spans.len());
                    spans.push(Span { start, end, label, is_list, parent, depth, next, choices });
                    depth += 1;
                }
                (Token::Close, Some(index)) => {
                    let next = spans.len();
                    let span = &mut spans[index];
                    (span.end, span.next, span.choices) = (at + 1, next, choices - span.choices);
                    (open, depth) = (span.parent, depth - 1);
                }
                (token, _) => choices += token.choices(),
            }
            at += 1;
        }
        Self { tape, spans }
    }

    /// The tokens of a group, with its own `Open` and `Close`.
    pub(crate) fn group(&self, span: Span) -> &[Token] {
        &self.tape.tokens[span.whole()]
    }

    /// The group at `index`, and then those around it.
    pub(crate) fn ancestors(&self, index: usize) -> impl Iterator<Item = Span> {
        std::iter::successors(Some(self.spans[index]), |span| Some(self.spans[span.parent?]))
    }

    /// The innermost group that holds this token.
    pub(crate) fn around(&self, token: usize) -> Option<Span> {
        let last = self.spans.partition_point(|span| span.start < token).checked_sub(1)?;
        self.ancestors(last).find(|span| token < span.end)
    }

    /// The group at `index`, if it is a list.
    pub(crate) fn list(&self, index: usize) -> Option<List<'_>> {
        let span = *self.spans.get(index).filter(|span| span.is_list)?;
        let Token::Choice(length) = self.tape.tokens[span.start + 1] else { return None };
        let (mut bounds, mut child) = (Vec::new(), index + 1);
        while child < span.next {
            bounds.push(self.spans[child].start);
            child = self.spans[child].next;
        }
        let run =
            if let Token::Run(run) = &self.tape.tokens[span.end - 2] { Some(run) } else { None };
        if run.is_none() {
            bounds.push(span.end - 1);
        }
        let (least, most) = (length.lo as usize, length.hi as usize);
        Some(List { tape: &self.tape, span, least, most, run, bounds })
    }
}

/// The elements of a list, by their numbers.
pub(crate) struct List<'a> {
    pub(crate) tape: &'a Tape,
    pub(crate) span: Span,
    /// The lengths that its generator allows.
    pub(crate) least: usize,
    pub(crate) most: usize,
    pub(crate) run: Option<&'a Run>,
    /// The token at which each element starts, and the one after the last. It is empty for a run.
    bounds: Vec<usize>,
}

impl List<'_> {
    pub(crate) fn len(&self) -> usize {
        if let Some(run) = self.run { run.len() } else { self.bounds.len() - 1 }
    }

    fn tokens(&self, range: Range<usize>) -> Range<usize> {
        self.bounds[range.start]..self.bounds[range.end]
    }

    /// The tokens of all the elements.
    pub(crate) fn inside(&self) -> &[Token] {
        &self.tape.tokens[self.span.start + 2..self.span.end - 1]
    }

    /// Some of the elements. Parts of like lists can be joined, and given to [`Self::replaced`].
    pub(crate) fn part(&self, range: Range<usize>) -> Vec<Token> {
        match self.run {
            Some(run) => vec![Token::Run(run.part(range))],
            None => self.tape.tokens[self.tokens(range)].to_vec(),
        }
    }

    /// Makes `count` elements that replay as the simplest. In a mutated case, gaps are filled at random
    /// instead.
    pub(crate) fn blanks(&self, count: usize) -> Vec<Token> {
        match self.run.map(Run::domain) {
            Some(domain) => self.copies(domain.choice(domain.simplest()), count),
            None => (0..count).flat_map(|_| GAP).collect(),
        }
    }

    /// Makes `count` elements that each consist of this `choice`.
    pub(crate) fn copies(&self, choice: Choice, count: usize) -> Vec<Token> {
        match self.run {
            Some(run) => vec![Token::Run(Run::filled(run.domain(), choice.value, count))],
            None => (0..count)
                .flat_map(|_| [GAP[0].clone(), Token::Choice(choice), Token::Close])
                .collect(),
        }
    }

    /// The first choice of an element, and where it lies, if the element starts with one.
    pub(crate) fn choice(&self, element: usize) -> Option<(Position, Choice)> {
        let at = match self.run {
            Some(_) => Position { token: self.span.end - 2, element },
            None => Position::of(*self.bounds[..self.len()].get(element)? + 1),
        };
        Some((at, self.tape.choice(at)?))
    }

    /// Whether the elements in `range` are the same as those `distance` further on.
    pub(crate) fn repeats(&self, range: Range<usize>, distance: usize) -> bool {
        let (tokens, later) = (&self.tape.tokens, range.start + distance..range.end + distance);
        match self.run {
            Some(run) => run.repeats(range, distance),
            None => {
                later.end <= self.len() && tokens[self.tokens(range)] == tokens[self.tokens(later)]
            }
        }
    }

    /// The whole tape, with `elements` in place of those in `range`.
    pub(crate) fn replaced(&self, range: Range<usize>, elements: &[Token]) -> Tape {
        let Some(run) = self.run else { return self.tape.spliced(self.tokens(range), elements) };
        let mut run = run.clone();
        run.splice(range, &joined(run.domain(), elements));
        self.tape.spliced(self.span.end - 2..self.span.end - 1, &[Token::Run(run)])
    }
}

/// The runs among `tokens`, as one.
fn joined(domain: Domain, tokens: &[Token]) -> Run {
    match tokens {
        [Token::Run(run)] => run.clone(),
        [] | [_] => Run::of(domain, &[]),
        _ => {
            let (first, second) = tokens.split_at(tokens.len() / 2);
            let mut run = joined(domain, first);
            run.splice(run.len()..run.len(), &joined(domain, second));
            run
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::tape::notation::{outline, shown};

    #[test]
    fn a_list_is_edited_alike_however_it_is_held() {
        for (list, edited) in
            [("<1 2 3>", "<1 3 1 2 0>"), ("[(1) (2) (3)]", "[(1) (3) (1) (2) ()]")]
        {
            let outline = outline(list);
            let list = outline.list(0).unwrap();
            let elements = [list.part(2..3), list.part(0..2), list.blanks(1)].concat();
            assert_eq!(shown(&list.replaced(1..3, &elements)), edited);
            assert_eq!((list.len(), list.choice(1).unwrap().1.value), (3, 2));
        }
    }
}
