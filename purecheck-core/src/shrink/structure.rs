//! Passes that remove and move whole groups.

use super::Shrinker;
use crate::choice::Kind;
use crate::choice::tape::{Role, Span, Tape, Token, children};

impl Shrinker<'_> {
    /// From the outside in: empties each group, shortens it, or puts a part in its place.
    pub(super) fn cut(&mut self) {
        let mut index = 0;
        while let Some(span) = self.span(index) {
            let is_wrapper = span.parent.is_some_and(|at| self.spans[at].choices == span.choices);
            if span.choices > 1 && !is_wrapper && !self.is_simplest(span.start, span.end) {
                self.keeps(self.best.spliced(span.inside(), &[]));
            }
            if span.is_list {
                self.shorten(index);
            }
            while self.hoist(index, false) {}
            index += 1;
        }
    }

    fn is_simplest(&self, start: usize, end: usize) -> bool {
        self.best.tokens[start..end].iter().all(|token| match token {
            Token::Choice(choice) => choice.value == choice.at_rank(0),
            _ => true,
        })
    }

    /// The elements of the list at `index`, and how few it may have.
    fn elements(&self, index: usize) -> (Vec<Span>, usize) {
        match self.span(index).filter(|span| span.is_list) {
            Some(list) => {
                let least = self.best.choice(list.start + 1).map_or(0, |length| length.lo as usize);
                (children(&self.spans, Some(index)), least)
            }
            None => (Vec::new(), 0),
        }
    }

    /// Deletes runs of elements, from long ones to single ones. A run that must stay is emptied.
    fn shorten(&mut self, index: usize) {
        let (mut elements, least) = self.elements(index);
        let mut run = elements.len();
        while run > 0 && !self.stopped {
            // The end goes first, as a law that stops at its failure never needs it.
            let mut end = elements.len();
            while end > 0 && !self.stopped {
                let start = end.saturating_sub(run);
                let range = elements[start].start..elements[end - 1].end;
                let tokens = &self.best.tokens;
                let is_repeat =
                    tokens.get(range.end..range.end + range.len()) == Some(&tokens[range.clone()]);
                let may_go = elements.len() - (end - start) >= least && !is_repeat;
                let gaps = [Token::Open(0, Role::Value), Token::Close].repeat(end - start);
                let worth_emptying = end - start >= 4 && !self.is_simplest(range.start, range.end);
                if (may_go && self.keeps(self.best.spliced(range.clone(), &[])))
                    || (worth_emptying && self.keeps(self.best.spliced(range, &gaps)))
                {
                    elements = self.elements(index).0;
                }
                end = start.min(elements.len());
            }
            run = if run == 1 { 0 } else { run.min(elements.len()).div_ceil(2) };
        }
    }

    /// Replaces a group by a like one within it: a nearest one, or if `deep` any.
    fn hoist(&mut self, index: usize, deep: bool) -> bool {
        let Some(span) = self.span(index) else { return false };
        let mut at = index + 1;
        while at < span.next && !self.stopped {
            let part = self.spans[at];
            let is_like = part.label == span.label;
            if is_like
                && self.keeps(self.best.spliced(span.whole(), &self.best.tokens[part.whole()]))
            {
                return true;
            }
            at = if is_like && !deep { part.next } else { at + 1 };
        }
        false
    }

    pub(super) fn hoist_deep(&mut self) {
        let mut index = 0;
        while let Some(span) = self.span(index) {
            if span.choices > 64 || !self.hoist(index, true) {
                index += 1;
            }
        }
    }

    /// Shortens the lists that numbers elsewhere depend on, or that depend on a number.
    pub(super) fn cut_dependent(&mut self) {
        let mut index = 0;
        while let Some(span) = self.span(index) {
            let (elements, least) = self.elements(index);
            let gained = match elements.len() {
                0 => false,
                length if length == least => self.lower_length(span, &elements),
                ..=32 => self.delete_indexed(&elements),
                _ => false,
            };
            index += usize::from(!gained);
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

    /// Deletes an element, and lowers the numbers that may be positions after it, or the length.
    fn delete_indexed(&mut self, elements: &[Span]) -> bool {
        let integers = self.choices(&[Kind::Integer]);
        (0..elements.len()).any(|nth| {
            let mut candidate = self.best.clone();
            for (at, choice) in &integers {
                if (nth as i128 + 1..=elements.len() as i128).contains(&choice.value) {
                    candidate.set(*at, choice.value - 1);
                }
            }
            self.keeps(candidate.spliced(elements[nth].whole(), &[]))
        })
    }

    /// Moves the elements of each list to the front of the next like one: all, or else the last.
    pub(super) fn merge_lists(&mut self) {
        let mut index = 0;
        while let Some(list) = self.span(index) {
            let elements = self.elements(index).0;
            index += 1;
            let Some((first, last)) = elements.first().zip(elements.last()) else { continue };
            let later =
                self.spans[list.next..].iter().find(|it| it.is_list && it.label == list.label);
            let Some(front) =
                later.map(|later| later.start + 2).filter(|&front| front <= self.best.tokens.len())
            else {
                continue;
            };
            for start in [first.start, last.start] {
                let mut candidate = self.best.clone();
                candidate.tokens[start..front].rotate_left(last.end - start);
                if self.keeps(candidate) {
                    break;
                }
            }
        }
    }

    /// Sorts like siblings, or failing that, swaps two like groups that are out of order.
    pub(super) fn reorder(&mut self) {
        let mut index = 0;
        while let Some(span) = self.span(index) {
            if span.is_list {
                self.sort(index);
            }
            let reach = if self.spans.len() < 128 { 8 } else { 1 };
            let Some(span) = self.span(index) else { return };
            let later = self.spans[span.next..].iter().filter(|other| other.label == span.label);
            for other in later.take(reach).copied().collect::<Vec<_>>() {
                let tokens = &self.best.tokens;
                if tokens[span.whole()] == tokens[other.whole()] {
                    continue;
                }
                let swapped =
                    [&tokens[other.whole()], &tokens[span.end..other.start], &tokens[span.whole()]];
                let candidate = self.best.spliced(span.start..other.end, &swapped.concat());
                if candidate.is_simpler_than(&self.best) && self.keeps(candidate) {
                    break;
                }
            }
            index += 1;
        }
    }

    fn sort(&mut self, index: usize) {
        let elements = self.elements(index).0;
        let Some((first, last)) = elements.first().zip(elements.last()) else { return };
        let mut sorted: Vec<Tape> = Vec::new();
        for element in &elements {
            let part = Tape { tokens: self.best.tokens[element.whole()].to_vec() };
            sorted.insert(sorted.partition_point(|other| !part.is_simpler_than(other)), part);
        }
        let tokens: Vec<Token> = sorted.into_iter().flat_map(|part| part.tokens).collect();
        self.keeps(self.best.spliced(first.start..last.end, &tokens));
    }
}
