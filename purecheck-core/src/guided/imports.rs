//! The cases that a search is handed: its stored corpus, and then the examples and seeds.

use super::{Store, Stored, Suitability};
use crate::case::Trial;
use crate::search::Starts;
use crate::source::{Origin, Reading};

pub(super) struct Imports {
    pub(super) store: Box<dyn Store>,
    starts: Starts,
    /// Another reading of the last case, to try because the previous reading did not fit.
    retry: Option<Origin>,
    is_stored: bool,
}

impl Imports {
    pub(super) fn new(store: Box<dyn Store>, starts: Starts) -> Self {
        Self { store, starts, retry: None, is_stored: false }
    }

    pub(super) fn next(&mut self) -> Option<Origin> {
        self.retry.take().or_else(|| {
            let stored = self.store.take();
            self.is_stored = stored.is_some();
            Some(match stored {
                Some(Stored::Choices(tape)) => Origin::replay(tape),
                Some(Stored::Bindings(bindings)) => Origin::Reading(Reading::of(bindings).into()),
                None => Origin::Reading(self.starts.next()?.into()),
            })
        })
    }

    /// Whether the last case from `next` was an example or a seed.
    pub(super) fn is_seed(&self) -> bool {
        !self.is_stored
    }

    /// Tells the store how well the last case fitted, or prepares another reading of it.
    pub(super) fn hear(&mut self, mut trial: Trial) {
        let (was_asked, tape) = (trial.was_asked(), trial.take_tape().unwrap_or_default());
        let suitability = match trial.into_origin() {
            Origin::Reading(mut reading) => {
                if reading.finish() && was_asked && reading.fit.misfit.is_none() {
                    if reading.fit.is_carried { Suitability::Carried } else { Suitability::Same }
                } else if reading.advance(false) {
                    self.retry = Some(Origin::Reading(reading));
                    return;
                } else {
                    Suitability::Unfit
                }
            }
            Origin::Replay(replay) if replay.has_choices_of(&tape) => Suitability::Same,
            _ => Suitability::Unfit,
        };
        if self.is_stored {
            self.store.hear(suitability);
        }
    }
}
