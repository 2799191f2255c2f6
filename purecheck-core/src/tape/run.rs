//! The elements of a list of plain values, held in bulk.

use std::ops::Range;
use std::sync::Arc;

use super::{Choice, Domain, Kind, Role, Token, mix, scalar};

/// Bytes take one byte each, so that a file costs no more than its size.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Values {
    Bytes(Vec<u8>),
    /// A negative value is in two's complement.
    Words(Vec<u64>),
}

/// Values of one domain, which all lie within it. Clones share them until one is changed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Run {
    pub(super) kind: Kind,
    // Two `i128` would make every token larger.
    lo: i64,
    hi: u64,
    values: Arc<Values>,
}

/// Evaluates `$body` with `$values` bound to the bytes or the words.
macro_rules! either {
    ($source:expr, $values:ident => $body:expr) => {
        match $source {
            Values::Bytes($values) => $body,
            Values::Words($values) => $body,
        }
    };
}

impl Values {
    /// Makes `count` zeros, in the form that suits the domain.
    pub(crate) fn zeros(domain: Domain, count: usize) -> Self {
        match domain.lo >= 0 && domain.hi <= 0xFF {
            true => Self::Bytes(vec![0; count]),
            false => Self::Words(vec![0; count]),
        }
    }
}

// The loops over all values use indices, which make no call for each in an unoptimised build.
#[allow(clippy::unnecessary_cast, reason = "one cast serves both bytes and words")]
impl Run {
    /// Whether the values of this domain fit a run.
    pub(crate) fn holds(Domain { lo, hi, .. }: Domain) -> bool {
        let most = if lo < 0 { i64::MAX as i128 } else { u64::MAX as i128 };
        i64::MIN as i128 <= lo && lo <= hi && lo <= i64::MAX as i128 && 0 <= hi && hi <= most
    }

    /// The `values` must lie within the domain, and have its form.
    pub(crate) fn new(domain: Domain, values: Values) -> Self {
        Self {
            kind: domain.kind,
            lo: domain.lo as i64,
            hi: domain.hi as u64,
            values: values.into(),
        }
    }

    /// Each of the `values` becomes the nearest one in the domain.
    pub(crate) fn of(domain: Domain, values: &[i128]) -> Self {
        Self::from_slice(domain, values, |value| value.clamp(domain.lo, domain.hi))
    }

    /// The `value` of each item must lie within the domain.
    pub(crate) fn from_slice<T: Copy>(
        domain: Domain,
        items: &[T],
        value: impl Fn(T) -> i128,
    ) -> Self {
        let mut all = Values::zeros(domain, items.len());
        either!(&mut all, values => {
            let (values, mut at) = (&mut values[..items.len()], 0);
            while at < items.len() {
                values[at] = value(items[at]) as _;
                at += 1;
            }
        });
        Self::new(domain, all)
    }

    /// A run of `count` copies of `value`.
    pub(crate) fn filled(domain: Domain, value: i128, count: usize) -> Self {
        let value = value.clamp(domain.lo, domain.hi);
        let values = match Values::zeros(domain, 0) {
            Values::Bytes(_) => Values::Bytes(vec![value as u8; count]),
            Values::Words(_) => Values::Words([value as u64].repeat(count)),
        };
        Self::new(domain, values)
    }

    pub(crate) fn domain(&self) -> Domain {
        Domain { kind: self.kind, lo: self.lo as i128, hi: self.hi as i128 }
    }

    pub(crate) fn values(&self) -> &Values {
        &self.values
    }

    pub(crate) fn len(&self) -> usize {
        either!(&*self.values, values => values.len())
    }

    #[inline]
    pub(crate) fn get(&self, at: usize) -> i128 {
        match &*self.values {
            Values::Bytes(bytes) => bytes[at] as i128,
            Values::Words(words) if self.lo < 0 => words[at] as i64 as i128,
            Values::Words(words) => words[at] as i128,
        }
    }

    /// Whether both have the same values, whatever their bounds.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        self.kind == other.kind
            && (self.values == other.values
                || (self.len() == other.len()
                    && (0..self.len()).all(|at| self.get(at) == other.get(at))))
    }

    pub(crate) fn choice(&self, at: usize) -> Choice {
        self.domain().choice(self.get(at))
    }

    /// Sets a value to the nearest one in the domain.
    pub(crate) fn set(&mut self, at: usize, value: i128) {
        let value = value.clamp(self.lo as i128, self.hi as i128);
        either!(Arc::make_mut(&mut self.values), values => values[at] = value as _);
    }

    pub(crate) fn part(&self, range: Range<usize>) -> Self {
        let values = match &*self.values {
            Values::Bytes(bytes) => Values::Bytes(bytes[range].to_vec()),
            Values::Words(words) => Values::Words(words[range].to_vec()),
        };
        Self::new(self.domain(), values)
    }

    /// Puts the values of `other` in place of `range`, each as the nearest one in this domain.
    pub(crate) fn splice(&mut self, range: Range<usize>, other: &Self) {
        if other.domain() != self.domain() {
            let values: Vec<i128> = (0..other.len()).map(|at| other.get(at)).collect();
            return self.splice(range, &Self::of(self.domain(), &values));
        }
        self.values = Arc::new(match (&*self.values, &*other.values) {
            (Values::Bytes(own), Values::Bytes(new)) => {
                Values::Bytes([&own[..range.start], new, &own[range.end..]].concat())
            }
            (Values::Words(own), Values::Words(new)) => {
                Values::Words([&own[..range.start], new, &own[range.end..]].concat())
            }
            _ => unreachable!("the domain decides the form"),
        });
    }

    pub(crate) fn repeated(&self, times: usize) -> Self {
        let mut run = self.clone();
        either!(Arc::make_mut(&mut run.values), values => *values = values.repeat(times));
        run
    }

    pub(crate) fn reversed(&self) -> Self {
        let mut run = self.clone();
        either!(Arc::make_mut(&mut run.values), values => values.reverse());
        run
    }

    /// The last place in `range` whose value lies in `lo..=hi`, once the bits of `ignored` are set.
    pub(crate) fn last_within(
        &self,
        range: Range<usize>,
        lo: i128,
        hi: i128,
        ignored: i128,
    ) -> Option<usize> {
        let (start, mut end) = (range.start, range.end);
        if hi < self.lo as i128 || lo > self.hi as i128 | ignored {
            return None;
        }
        // An optimised build passes over a block of bytes with a few instructions.
        if let (Values::Bytes(bytes), Ok(lo), Ok(width)) =
            (&*self.values, u8::try_from(lo), u8::try_from(hi - lo))
        {
            let is_hit = |byte: &u8| (byte | ignored as u8).wrapping_sub(lo) <= width;
            while let Some(block) = bytes[start..end].last_chunk::<64>()
                && !block.iter().fold(false, |any, byte| any | is_hit(byte))
            {
                end -= block.len();
            }
        }
        either!(&*self.values, values => {
            while end > start {
                end -= 1;
                if (values[end] as u64 | ignored as u64).wrapping_sub(lo as u64) <= (hi - lo) as u64 {
                    return Some(end);
                }
            }
        });
        None
    }

    /// Whether the values in `range` are those that stand `distance` further on.
    pub(crate) fn repeats(&self, range: Range<usize>, distance: usize) -> bool {
        let later = range.start + distance..range.end + distance;
        either!(&*self.values, values => values.get(later).is_some_and(|later| *later == values[range]))
    }

    /// The first place at which two runs of one domain differ, within the shorter.
    pub(super) fn first_difference(&self, other: &Self) -> Option<usize> {
        // Slices are compared by `memcmp`, so halving is quicker than a loop.
        let agree = |count: usize| match (&*self.values, &*other.values) {
            (Values::Bytes(a), Values::Bytes(b)) => a[..count] == b[..count],
            (Values::Words(a), Values::Words(b)) => a[..count] == b[..count],
            _ => count == 0,
        };
        let (mut equal, mut unequal) = (0, self.len().min(other.len()));
        if agree(unequal) {
            return None;
        }
        while unequal - equal > 1 {
            let middle = usize::midpoint(equal, unequal);
            if agree(middle) { equal = middle } else { unequal = middle }
        }
        Some(equal)
    }

    /// For characters: how many more bytes they take in UTF-8 than one each, and how many do so.
    pub(super) fn beyond_ascii(&self) -> (usize, usize) {
        let (mut bytes, mut count, mut at) = (0, 0, 0);
        either!(&*self.values, values => {
            let values = if self.kind == Kind::Char { values.as_slice() } else { &[] };
            while at < values.len() {
                if values[at] > 0x7F {
                    (bytes, count) = (bytes + scalar(values[at] as i128).len_utf8() - 1, count + 1);
                }
                at += 1;
            }
        });
        (bytes, count)
    }

    pub(super) fn fingerprint(&self) -> u64 {
        let mut hash = self.len() as u64;
        either!(&*self.values, values => {
            let (values, mut at) = (values.as_slice(), 0);
            while at < values.len() {
                let product = (hash ^ values[at] as u64) as u128 * 0xD6E8_FEB8_6659_FD93;
                (hash, at) = (product as u64 ^ (product >> 64) as u64 ^ 0x9E37_79B9, at + 1);
            }
        });
        mix(hash, 0)
    }

    /// The groups that it stands for.
    pub(crate) fn expanded(&self) -> Vec<Token> {
        let mut tokens = Vec::with_capacity(3 * self.len());
        for at in 0..self.len() {
            tokens.extend([
                Token::Open(0, Role::Value),
                Token::Choice(self.choice(at)),
                Token::Close,
            ]);
        }
        tokens
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const BYTES: Domain = Domain { kind: Kind::Integer, lo: 0, hi: 255 };
    const SIGNED: Domain = Domain { kind: Kind::Integer, lo: -300, hi: 300 };

    #[test]
    fn a_byte_takes_one_byte() {
        assert_eq!(Run::of(BYTES, &[1, 2]).values(), &Values::Bytes(vec![1, 2]));
    }

    #[test]
    fn values_from_another_domain_become_the_nearest_of_this_one() {
        let mut run = Run::of(BYTES, &[1, 2, 3]);
        run.splice(1..2, &Run::of(SIGNED, &[-5, 7, 300]));
        assert_eq!(run, Run::of(BYTES, &[1, 0, 7, 255, 3]));
    }

    #[test]
    fn a_change_does_not_reach_a_clone() {
        let mut run = Run::filled(SIGNED, -2, 2);
        let clone = run.clone();
        run.set(1, 9);
        assert_eq!((run.get(1), clone.get(1), run.first_difference(&clone)), (9, -2, Some(1)));
    }
}
