//! Further values of a generator, which take no choice of the case.
//!
//! A distinct collection puts one in place of each repeated element. So any choices give a
//! collection, and the simplest give the simplest. They come in a fixed order, which is part of the
//! decoding of a fuzzer's input.

use std::rc::Rc;

use super::rng::Rng;
use super::small::Odometer;
use super::{Origin, Source};

/// The bytes from which one scattered value is drawn.
const SCATTERED_BYTES: usize = 128;

pub(crate) struct Spares {
    source: Box<Source>,
    depth: u32,
    odometer: Odometer,
    /// Takes over from the odometer where that gives nothing new, as behind a sparse filter.
    scatter: Option<Rng>,
    is_exhausted: bool,
}

impl Spares {
    /// None within a spare value, where the search for others might never end.
    pub(crate) fn for_case(case: &Source) -> Option<Self> {
        (!case.is_spare).then(|| Self {
            source: Source { is_spare: true, ..Source::new(&[]) }.into(),
            depth: case.scope.depth,
            odometer: Odometer::default(),
            scatter: None,
            is_exhausted: false,
        })
    }

    /// What `find` first makes of a source. It gets up to so many `small` cases, and then so many
    /// `scattered` ones.
    pub(crate) fn find<T>(
        &mut self,
        (small, scattered): (usize, usize),
        find: &mut dyn FnMut(&mut Source) -> Option<T>,
    ) -> Option<T> {
        let mut left = small;
        while self.scatter.is_none() && !self.is_exhausted {
            let found = find(self.at(Origin::Small(Rc::clone(&self.odometer))));
            let mut odometer = self.odometer.borrow_mut();
            left -= usize::from(!odometer.is_repeat());
            if !odometer.advance() {
                self.is_exhausted = !self.source.boundless;
                left = 0;
            }
            self.scatter = (left == 0).then(Rng::default);
            if found.is_some() {
                return found;
            }
        }
        let mut rng = self.scatter.filter(|_| !self.is_exhausted)?;
        let found = (0..scattered).find_map(|_| {
            let words: [_; SCATTERED_BYTES / 8] = std::array::from_fn(|_| rng.next().to_le_bytes());
            find(self.at(Origin::bytes(words.as_flattened())))
        });
        self.scatter = Some(rng);
        found
    }

    fn at(&mut self, origin: Origin) -> &mut Source {
        self.source.load(origin);
        self.source.rewind(false);
        self.source.scope.depth = self.depth;
        &mut self.source
    }
}
