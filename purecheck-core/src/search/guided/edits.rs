//! The kinds of edit to text and bytes, and how often each is made.

use crate::source::rng::Rng;

#[derive(Clone, Copy)]
pub(super) enum Edit {
    /// As a comparison wishes.
    Oblige,
    Delete,
    Letters,
    Word,
    Repeat,
    Copy,
    Splice,
    /// A field of another case, in place of the same one.
    Field,
    Number,
    Numeral,
    Enclose,
    Fill,
    Nudge,
    /// Several other cases, one after another.
    Chain,
    /// One unit between many.
    Sprinkle,
}

/// Each with its share, before anything is known of the law.
const SHARES: [(Edit, f32); 15] = [
    (Edit::Oblige, 10.0),
    (Edit::Delete, 6.0),
    (Edit::Letters, 7.0),
    (Edit::Word, 1.0),
    (Edit::Repeat, 2.0),
    (Edit::Copy, 1.0),
    (Edit::Splice, 8.0),
    (Edit::Field, 2.0),
    (Edit::Number, 3.0),
    (Edit::Numeral, 2.0),
    (Edit::Enclose, 2.0),
    (Edit::Fill, 1.0),
    (Edit::Nudge, 1.0),
    (Edit::Chain, 3.0),
    (Edit::Sprinkle, 1.0),
];

/// After so many tries of one kind, all the past counts half.
const MEMORY: f32 = 4096.0;

#[derive(Default)]
pub(super) struct Edits {
    /// The tries and successes of each kind.
    records: [(f32, f32); SHARES.len()],
    /// A bit for each kind in the current case.
    used: u32,
}

impl Edits {
    /// Every other one goes by the kinds' successes. One that turns out not to apply is a failed try.
    pub(super) fn choose(&mut self, rng: &mut Rng) -> Edit {
        let goes_by_record = rng.one_in(2);
        let weights: [f32; SHARES.len()] = std::array::from_fn(|at| match self.records[at] {
            (tries, successes) if goes_by_record => ((successes + 0.1) / (tries + 10.0)).powi(2),
            _ => SHARES[at].1,
        });
        let mut lot = weights.iter().sum::<f32>() * rng.below(1 << 16) as f32 / 65536.0;
        let is_drawn = |weight: &f32| {
            lot -= weight;
            lot < 0.0
        };
        let at = weights.iter().position(is_drawn).unwrap_or(0);
        self.records[at].0 += 1.0;
        self.used |= 1 << at;
        if self.records[at].0 > MEMORY {
            self.records = self.records.map(|(tries, successes)| (tries / 2.0, successes / 2.0));
        }
        SHARES[at].0
    }

    /// Takes back the last choice's claim on the current case.
    pub(super) fn withdraw(&mut self, edit: Edit) {
        self.used &= !(1 << edit as u32);
    }

    /// Ends a case.
    pub(super) fn credit(&mut self, is_success: bool) {
        let used = std::mem::take(&mut self.used);
        for at in (0..SHARES.len()).filter(|at| is_success && used >> at & 1 == 1) {
            self.records[at].1 += 1.0;
        }
    }
}
