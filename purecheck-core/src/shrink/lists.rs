//! Passes that shorten lists.

use std::ops::Range;

use super::Shrinker;
use crate::choice::tape::{GAP, Role, Span, Tape, Token, children};
use crate::choice::{Choice, Kind, scalar};

/// A list of more elements is levelled before anything else is tried.
const LONG: usize = 32;

/// Tries to remove a run of these elements, and says whether that was kept.
type Removal<'a, S> = dyn Fn(&mut S, &[Span], Range<usize>) -> bool + 'a;

/// The tokens of a run of elements.
fn extent(run: &[Span]) -> Range<usize> {
    run.first().zip(run.last()).map_or(0..0, |(first, last)| first.start..last.end)
}

impl Shrinker<'_> {
    /// The elements of the list at `index`, and how few it may have.
    pub(super) fn elements(&self, index: usize) -> (Vec<Span>, usize) {
        match self.span(index).filter(|span| span.is_list) {
            Some(list) => {
                let least = self.best.choice(list.start + 1).map_or(0, |length| length.lo as usize);
                (children(&self.spans, Some(index)), least)
            }
            None => (Vec::new(), 0),
        }
    }

    /// Offers each run of the list's elements to `remove`, from long runs to single ones.
    fn for_each_run(&mut self, index: usize, remove: &Removal<'_, Self>) {
        let mut elements = self.elements(index).0;
        let mut run = elements.len();
        while run > 0 && !self.stopped {
            // The end goes first, as a law that stops at its failure never needs it.
            let mut end = elements.len();
            while end > 0 && !self.stopped {
                let start = end.saturating_sub(run);
                if remove(self, &elements, start..end) {
                    elements = self.elements(index).0;
                }
                end = start.min(elements.len());
            }
            run = if run == 1 { 0 } else { run.min(elements.len()).div_ceil(2) };
        }
    }

    /// Whether the run is the same as the one after it, which has been tried.
    fn is_repeat(&self, run: &Range<usize>) -> bool {
        self.best.tokens.get(run.end..run.end + run.len()) == Some(&self.best.tokens[run.clone()])
    }

    /// Deletes runs of elements. A run that must stay is emptied.
    pub(super) fn shorten(&mut self, index: usize) {
        let least = self.elements(index).1;
        self.level(index, LONG);
        self.for_each_run(index, &|this, elements, run| {
            let tokens = extent(&elements[run.clone()]);
            let may_go = elements.len() - run.len() >= least && !this.is_repeat(&tokens);
            let worth_emptying = run.len() >= 4 && !this.is_simplest(tokens.start, tokens.end);
            (may_go && this.keeps(this.best.spliced(tokens.clone(), &[])))
                || (worth_emptying && this.keeps(this.best.spliced(tokens, &GAP.repeat(run.len()))))
        });
    }

    /// Prefers fewer, larger elements to many small ones.
    pub(super) fn level_short_lists(&mut self) {
        let mut index = 0;
        while self.span(index).is_some() {
            self.level(index, 2);
            index += 1;
        }
    }

    /// Replaces a list of over `least` elements by as few copies of one extreme element as will do. Where a total must
    /// pass a limit, no single deletion gets there.
    fn level(&mut self, index: usize, least: usize) {
        let elements = self.elements(index).0;
        let first = elements.first().filter(|it| it.choices == 1 && elements.len() > least);
        let Some(&first) = first else { return };
        let Some(choice) = self.best.choice(first.start + 1).filter(|it| it.kind == Kind::Integer)
        else {
            return;
        };
        let (base, whole) = (self.best.clone(), extent(&elements));
        let extreme = if choice.value < 0 { choice.lo } else { choice.hi };
        for value in [choice.at_rank(0), extreme].into_iter().skip(usize::from(least < LONG)) {
            let element =
                [base.tokens[first.start], Token::Choice(choice.with(value)), Token::Close];
            let copies = |count: u128| base.spliced(whole.clone(), &element.repeat(count as usize));
            if self.minimise(elements.len() as u128, &copies) {
                return;
            }
        }
    }

    /// Replaces wide characters by as many letters as they have bytes: all at once, or one by one.
    pub(super) fn narrow_characters(&mut self) {
        let narrowed = |tape: &Tape, wide: &[(usize, Choice)]| {
            let mut tape = tape.clone();
            for &(at, choice) in wide.iter().rev() {
                let letter = [
                    tape.tokens[at - 1],
                    Token::Choice(choice.with(choice.at_rank(0))),
                    Token::Close,
                ];
                tape.tokens.splice(at - 1..at + 2, letter.repeat(scalar(choice.value).len_utf8()));
            }
            tape
        };
        let mut wide = self.choices(&[Kind::Char]);
        let tokens = &self.best.tokens;
        wide.retain(|&(at, it)| {
            it.value > 127
                && at > 0
                && matches!(tokens[at - 1..], [Token::Open(..), _, Token::Close, ..])
        });
        if wide.len() > 1 && self.keeps(narrowed(&self.best, &wide)) {
            return;
        }
        // From the end, so that the earlier positions stay.
        for character in wide.rchunks(1) {
            if self.best.choice(character[0].0) == Some(character[0].1) {
                self.keeps(narrowed(&self.best, character));
            }
        }
    }

    /// Shortens the lists that are tied to a number, or to another list.
    pub(super) fn cut_dependent(&mut self) {
        let mut index = 0;
        while let Some(span) = self.span(index) {
            let (elements, least) = self.elements(index);
            if elements.len() > least {
                self.for_each_run(index, &Self::delete_counted);
                self.for_each_run(index, &|this, elements, run| {
                    this.delete_in_step(index, elements, run)
                });
            } else if least > 0 && self.lower_length(span, &elements) {
                continue;
            }
            index += 1;
        }
    }

    /// Lowers an earlier number that may have set the length, and drops other elements than the last.
    fn lower_length(&mut self, list: Span, elements: &[Span]) -> bool {
        let mut earlier = self.choices(&[Kind::Integer]);
        earlier.retain(|(at, choice)| *at < list.start && choice.value > choice.lo.max(0));
        let length = elements.len() as i128;
        // The nearest few, and any that equals the length.
        let far = earlier.len().saturating_sub(3);
        let likely =
            earlier.iter().enumerate().filter(|(nth, it)| *nth >= far || it.1.value == length);
        for (_, &(at, choice)) in likely.take(8) {
            let mut tail = self.best.clone();
            tail.tokens[list.start] = Token::Open(list.label, Role::Tail);
            if self.lower_in(&tail, at, choice) {
                return true;
            }
            let mut lowered = self.best.clone();
            lowered.set(at, choice.value - 1);
            if elements.iter().take(256).any(|it| self.keeps(lowered.spliced(it.whole(), &[]))) {
                return true;
            }
        }
        false
    }

    /// Deletes a run, and lowers the numbers that may be positions after it, or the length.
    fn delete_counted(&mut self, elements: &[Span], run: Range<usize>) -> bool {
        let tokens = extent(&elements[run.clone()]);
        let is_end = run.end == elements.len();
        if !is_end && (elements.len() > 32 || self.is_repeat(&tokens)) {
            return false;
        }
        let mut candidate = self.best.clone();
        let counts = run.end as i128 - i128::from(is_end)..=elements.len() as i128 + 1;
        for (at, choice) in self.choices(&[Kind::Integer]) {
            if counts.contains(&choice.value) {
                candidate.set(at, choice.value - run.len() as i128);
            }
        }
        self.keeps(candidate.spliced(tokens, &[]))
    }

    /// The position of the next list that is like the one at `index`.
    fn like_list(&self, index: usize) -> Option<usize> {
        let list = self.span(index)?;
        (list.next..self.spans.len())
            .find(|&at| self.spans[at].is_list && self.spans[at].label == list.label)
    }

    /// Deletes a run, and the same one from the next like list, counted from either end.
    fn delete_in_step(&mut self, index: usize, elements: &[Span], run: Range<usize>) -> bool {
        let Some((others, _)) = self.like_list(index).map(|other| self.elements(other)) else {
            return false;
        };
        let tokens = extent(&elements[run.clone()]);
        let starts = [Some(run.start), (others.len() + run.start).checked_sub(elements.len())];
        let mut others =
            starts.into_iter().filter_map(|start| others.get(start?..start? + run.len()));
        others.any(|other| {
            self.keeps(self.best.spliced(extent(other), &[]).spliced(tokens.clone(), &[]))
        })
    }

    /// Moves the elements of each list to the front of the next like one: all, or else the last.
    pub(super) fn merge_lists(&mut self) {
        let mut index = 0;
        while self.span(index).is_some() {
            let elements = self.elements(index).0;
            if let Some(last) = elements.last()
                && let Some(other) = self.like_list(index)
            {
                let front = self.spans[other].start + 2;
                for start in [elements[0].start, last.start] {
                    let mut candidate = self.best.clone();
                    candidate.tokens[start..front].rotate_left(last.end - start);
                    if self.keeps(candidate) {
                        break;
                    }
                }
            }
            index += 1;
        }
    }
}
