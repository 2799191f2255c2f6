//! Which of two tapes is simpler, and whether they are the same.

use std::cmp::Ordering;

use super::{Kind, Tape, Token, mix, scalar};

impl Tape {
    /// A hash that is equal for tapes with the same groups and values.
    pub(crate) fn fingerprint(&self) -> u64 {
        let mut hash = 0;
        for token in &self.tokens {
            hash = match token {
                Token::Open(..) => mix(hash, 0x5555_0000_0000_0000),
                Token::Close => mix(hash, 0x7777_0000_0000_0000),
                Token::Choice(it) => mix(mix(hash, it.value as u64), (it.value >> 64) as u64),
                Token::Run(run) => mix(hash, run.fingerprint()),
            };
        }
        hash
    }

    /// The number of choices, with a character counting for each of its bytes; and then the
    /// number of characters beyond ASCII.
    pub(crate) fn weight(&self) -> (usize, usize) {
        let (mut count, mut wide) = (0, 0);
        for token in &self.tokens {
            let (bytes, characters) = match token {
                Token::Choice(it) if it.kind == Kind::Move => continue,
                Token::Choice(it) if it.kind == Kind::Char && it.value > 0x7F => {
                    (scalar(it.value).len_utf8() - 1, 1)
                }
                Token::Run(run) => run.beyond_ascii(),
                _ => (0, 0),
            };
            (count, wide) = (count + token.choices() + bytes, wide + characters);
        }
        (count, wide)
    }

    /// Less weight is simpler, then lower ranks from the left, then more moves of a foreign shrinker.
    pub(crate) fn simplicity(&self, other: &Self) -> Ordering {
        let by_moves = || other.tokens.len().cmp(&self.tokens.len());
        self.weight()
            .cmp(&other.weight())
            .then_with(|| self.by_rank(other).unwrap_or_else(by_moves))
    }

    pub(crate) fn is_simpler_than(&self, other: &Self) -> bool {
        self.simplicity(other).is_lt()
    }

    /// The order of the first two choices whose ranks differ.
    fn by_rank(&self, other: &Self) -> Option<Ordering> {
        let same = self.tokens.iter().zip(&other.tokens).take_while(|(a, b)| a == b).count();
        let rests = [&self.tokens[same..], &other.tokens[same..]];
        if let [[Token::Run(a), ..], [Token::Run(b), ..]] = rests
            && a.domain() == b.domain()
            && let Some(at) = a.first_difference(b)
        {
            return Some(a.choice(at).rank().cmp(&b.choice(at).rank()));
        }
        let rests = rests.map(Self::of);
        let [own, others] = [&rests[0], &rests[1]]
            .map(|rest| rest.choices().filter(|(_, choice)| choice.kind != Kind::Move));
        own.zip(others).map(|(a, b)| a.1.rank().cmp(&b.1.rank())).find(|order| order.is_ne())
    }
}

#[cfg(test)]
mod tests {
    use crate::tape::notation::tape;

    #[test]
    fn fewer_choices_are_simpler_and_then_lower_ones_from_the_left() {
        let rising =
            ["(9)", "(0) (1)", "(0) (-1)", "(1) (0)", "<0 9>", "<1 0>", "\"aaa\"", "\"aé\""];
        for pair in rising.map(tape).windows(2) {
            assert!(
                pair[0].is_simpler_than(&pair[1]) && !pair[1].is_simpler_than(&pair[0]),
                "{pair:?}"
            );
        }
    }
}
