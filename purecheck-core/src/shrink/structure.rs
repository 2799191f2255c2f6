//! Passes that remove and move whole groups.

use super::Shrinker;
use crate::choice::tape::{Tape, Token};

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

    pub(super) fn is_simplest(&self, start: usize, end: usize) -> bool {
        self.best.tokens[start..end].iter().all(|token| match token {
            Token::Choice(choice) => choice.value == choice.at_rank(0),
            _ => true,
        })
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
