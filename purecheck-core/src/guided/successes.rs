//! Weighs the edits of text by what they have found in this law.

use crate::mutate::{EditWeights, Purpose, ROWS};

/// When one edit has had this many tries, all counts are halved, so that recent results weigh more.
const MEMORY: f32 = 4096.0;
/// Each edit starts as if it had these tries and successes, so that none is ever ruled out.
const PRIOR: (f32, f32) = (10.0, 0.1);

/// The tries and successes of each row of the table. A try that does not apply is a failed one.
#[derive(Default)]
pub(super) struct Successes([(f32, f32); ROWS]);

impl Successes {
    /// Counts a try for each bit of `drawn`, and a success for each of `successful`.
    pub(super) fn count(&mut self, drawn: u32, successful: u32) {
        for row in (0..ROWS).filter(|row| drawn >> row & 1 == 1) {
            let (tries, successes) = self.0[row];
            self.0[row] = (tries + 1.0, successes + (successful >> row & 1) as f32);
            if tries > MEMORY {
                self.0 = self.0.map(|(tries, successes)| (tries / 2.0, successes / 2.0));
            }
        }
    }

    /// Weights each edit by the square of its success rate.
    pub(super) fn weights(&self) -> EditWeights {
        let mut squares = self.0.map(|it| ((it.1 + PRIOR.1) / (it.0 + PRIOR.0)).powi(2));
        let rows = squares.iter_mut().zip(Purpose::Text(0).weights());
        rows.filter(|row| row.1 == 0).for_each(|row| *row.0 = 0.0);
        let scale = f32::from(u16::MAX) / squares.iter().sum::<f32>();
        squares.map(|square| (square * scale).ceil() as u16)
    }
}
