//! Spare values of a generator, which are drawn without using any choice of the case.
//!
//! A distinct collection puts one in place of each repeated element. So any choices give a
//! collection, and the simplest give the simplest. They come in a fixed order, which is part of the
//! decoding of a fuzzer's input.

use super::{Obstacle, Odometer, Origin, Source};
use crate::rng::Rng;

/// The bytes from which one scattered value is drawn.
const SCATTERED_BYTES: usize = 128;

/// The most collections that may be nested in each other and all use spares.
const MOST_NESTED: u8 = 4;

pub(crate) struct Spares {
    source: Box<Source>,
    depth: u32,
    odometer: Odometer,
    /// Takes over from the odometer where that gives nothing new, as behind a sparse filter.
    scatter: Option<Rng>,
    is_exhausted: bool,
}

impl Spares {
    /// Returns `None` if `case` is itself a spare that may not have spares, since that search might
    /// never end. `may_nest` says whether the new spares may have spares of their own.
    pub(crate) fn for_case(case: &Source, may_nest: bool) -> Option<Self> {
        let (mut source, depth) = (Box::new(Source::new(&[])), case.budget.scope.depth);
        source.log.spare_depth = if may_nest { case.log.spare_depth + 1 } else { MOST_NESTED };
        let odometer = Odometer::default();
        (case.log.spare_depth < MOST_NESTED).then_some(Self {
            source,
            depth,
            odometer,
            scatter: None,
            is_exhausted: false,
        })
    }

    /// The first value that `find` accepts. It gets up to `small` enumerated cases, and then up to
    /// `scattered` pseudo-random ones.
    pub(crate) fn find<T>(
        &mut self,
        (small, scattered): (usize, usize),
        find: &mut dyn FnMut(&mut Source) -> Option<T>,
    ) -> Option<T> {
        let mut left = small;
        while self.scatter.is_none() && !self.is_exhausted {
            let origin = Origin::Enumerated(std::mem::take(&mut self.odometer));
            let found = find(self.at(origin));
            self.odometer = self.source.finish().into_odometer();
            left -= usize::from(!self.odometer.is_repeat());
            if !self.odometer.advance() {
                self.is_exhausted = !self.source.log.traits.is_boundless;
                left = 0;
            }
            self.scatter = (left == 0).then(Rng::default);
            // If a nested collection cannot be filled, further spares would fail in the same way.
            self.is_exhausted |= self.source.log.spare_depth < MOST_NESTED
                && matches!(self.source.log.obstacle, Some(Obstacle::Broken(_)));
            if found.is_some() {
                return found;
            }
        }
        let mut rng = self.scatter.filter(|_| !self.is_exhausted)?;
        let found = (0..scattered).find_map(|_| {
            let words: [_; SCATTERED_BYTES / 8] = std::array::from_fn(|_| rng.next().to_le_bytes());
            find(self.at(Origin::input(words.as_flattened())))
        });
        self.scatter = Some(rng);
        found
    }

    fn at(&mut self, origin: Origin) -> &mut Source {
        self.source.start(origin, 0);
        self.source.budget.scope.depth = self.depth;
        &mut self.source
    }
}
