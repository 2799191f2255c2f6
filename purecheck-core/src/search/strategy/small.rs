//! All cases, the smallest first. If they run out, the law is proved.

use std::rc::Rc;

use super::{Commons, Outlook, Strategy, Trial};
use crate::run::{Ending, Run};
use crate::source::Origin;
use crate::source::small::{self, Odometer};

/// By this case, it is known whether the law nests quantifiers and how large their domains seem.
const SETTLED: u64 = 32;
/// Nested quantifiers with up to so many cases are worth one straight pass towards a proof.
const PROVABLE: u64 = 1 << 26;

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    /// In passes of rising cost.
    Deepening,
    /// In a single pass.
    Proving,
    /// Deepening again, as that pass would not end.
    Resigned,
}

pub(in crate::search) struct Small {
    odometer: Odometer,
    stage: Stage,
    /// Whether all cases are to be small ones.
    is_alone: bool,
}

impl Small {
    pub(in crate::search) fn new(odometer: &Odometer, exhaustive: bool) -> Self {
        if exhaustive {
            odometer.replace(small::Small::single_pass());
        }
        Self { odometer: Rc::clone(odometer), stage: Stage::Deepening, is_alone: exhaustive }
    }
}

impl Strategy for Small {
    fn outlook(&self, run: &Run, commons: &Commons) -> Outlook {
        match self.stage {
            _ if commons.exhausted => Outlook::Idle,
            Stage::Proving => Outlook::Good,
            _ if commons.case > SETTLED && run.source.has_weights() && !self.is_alone => {
                Outlook::Poor
            }
            Stage::Deepening | Stage::Resigned => Outlook::Fair,
        }
    }

    fn propose(&mut self, _: &Run, _: &mut Commons) -> Option<Origin> {
        Some(Origin::Small(Rc::clone(&self.odometer)))
    }

    fn hear(&mut self, Trial { ending, run, .. }: &Trial<'_>, commons: &mut Commons) {
        let mut odometer = self.odometer.borrow_mut();
        let provable = |it: &small::Small| !run.source.is_boundless() && it.estimate() <= PROVABLE;
        match self.stage {
            _ if matches!(ending, Ending::Failed | Ending::Stopped) => {}
            Stage::Deepening
                if commons.case >= SETTLED && run.form.nests && provable(&odometer) =>
            {
                (*odometer, self.stage) = (small::Small::single_pass(), Stage::Proving);
            }
            Stage::Proving if !provable(&odometer) => {
                (*odometer, self.stage) = (small::Small::default(), Stage::Resigned);
            }
            _ => commons.exhausted = !odometer.advance(),
        }
    }
}
