//! The choices of a list: its length, and its elements if they are plain enough to be a run.

use std::ops::RangeInclusive;

use super::budget::{DEEP, Scope};
use super::layout::{Layout, Plan};
use super::random::Stretch;
use super::replay::Filling;
use super::{Origin, Site, Source};
use crate::tape::{Domain, Kind, Role, Run, Tag, Token, Values};

/// The greatest lengths that get cases of their own. Ordinary cases cover smaller ones, and a larger
/// one is in effect no bound.
const STATED: RangeInclusive<usize> = 32..=1 << 20;
/// An enumeration varies only this many elements at the end of a run. It would never reach the others.
const MOST_ENUMERATED: usize = super::enumeration::LONGEST_RUN;
/// In a random run of at least `LONG_RUN` characters or bytes, about `MOST_SINGLY` are drawn one at a
/// time. The rest are copies of earlier parts, which is faster.
const LONG_RUN: usize = 1 << 12;
const MOST_SINGLY: usize = 1 << 9;
/// This many values of each replayed run are remembered, so that gaps can be filled with values near them.
const MOST_OBSERVED: usize = 8;

/// What a list holds.
#[derive(Clone, Copy)]
pub(crate) enum Contents {
    Text,
    /// The commands of a model.
    Steps,
    /// Values of a generator, which may be the recursive one that the list is in.
    Unknown,
    /// The elements of the list type with this layout.
    Of(fn() -> Layout),
}

/// A type that a run can hold.
pub(crate) trait Plain: Copy + Default {
    const KIND: Kind;

    fn from_word(word: u64) -> Self;

    fn to_choice(self) -> i128;
}

impl Source {
    /// Says that the next list is made at this site, within these lengths.
    pub(crate) fn state_lengths(&mut self, site: Site, (lo, hi): (usize, usize)) {
        let traits = &mut self.log.traits;
        if lo == hi || hi > *STATED.end() {
            traits.is_cut_short |= lo < hi && hi < usize::MAX / 2;
            return;
        }
        traits.has_length_ranges = true;
        if STATED.contains(&hi) {
            traits.state_length(site.key, hi);
        }
        if let Origin::Random(_) = self.origin {
            traits.is_cut_short |= !self.sampler.take_aim(site.key, lo, hi);
        }
    }

    /// Starts a list and chooses its length. [`Self::close`] ends it.
    pub(crate) fn open_list(
        &mut self,
        name: &'static str,
        (lo, hi): (usize, usize),
        contents: Contents,
    ) -> (usize, Scope) {
        let outer = self.budget.scope;
        let stated = self.open_stated(name, (lo, hi), contents);
        let are_branches = outer.in_branch
            && match contents {
                Contents::Text | Contents::Steps => false,
                Contents::Unknown => true,
                Contents::Of(layout) => {
                    let plan = Plan::find(&mut self.budget.plans, layout());
                    !self.budget.plans[plan].nodes.is_empty()
                }
            };
        let hi = if are_branches && outer.depth > DEEP { lo } else { hi };
        let length = match stated.unwrap_or_else(|| {
            self.scripted(Kind::Length, lo as i128, hi as i128).map(|it| it as usize)
        }) {
            Some(length) => length,
            None if self.sampler.is_aiming() => self.sampler.aimed_length(hi),
            None if matches!(contents, Contents::Steps) => self.sampler.steps(lo, hi, outer.size),
            None if hi == usize::MAX && !outer.in_tree && self.sampler.is_even() => {
                lo + self.sampler.usual_length(matches!(contents, Contents::Text))
            }
            None if are_branches => lo + self.sampler.branching(outer.fuel, hi - lo),
            None => self.sampler.length(lo, hi, outer.size, matches!(contents, Contents::Text)),
        };
        self.log.traits.has_length_ranges |= hi == usize::MAX;
        self.recorder.add(Kind::Length, lo as i128, hi as i128, length as i128);
        self.budget.share(length, lo, are_branches);
        self.start_repeating();
        (length, outer)
    }

    /// Opens the group of a list. If terms are being read, it gives what they say of its length.
    #[inline(always)]
    #[allow(clippy::option_option, reason = "terms may leave the length to chance")]
    fn open_stated(
        &mut self,
        name: &str,
        (lo, hi): (usize, usize),
        contents: Contents,
    ) -> Option<Option<usize>> {
        if self.recorder.is_on {
            self.recorder.open(name, Role::List);
        }
        if let Contents::Steps = contents {
            self.recorder.tag(Tag::Steps);
        }
        match (&mut self.origin, contents) {
            (Origin::Reading(reading), Contents::Steps) => {
                Some(Some(reading.open_steps().clamp(lo, hi)))
            }
            (Origin::Reading(reading), _) => {
                reading.open();
                let length = reading.length((lo, hi), matches!(contents, Contents::Text));
                Some(length.or_else(|| reading.fills_simply().then_some(lo)))
            }
            _ => {
                self.enter_group();
                None
            }
        }
    }

    /// Starts an element of a list that no generator draws.
    pub(crate) fn open_element(&mut self, name: &str) -> Scope {
        self.open(name, Role::Value);
        self.budget.scope
    }

    /// Draws the elements of the current list, each as one choice of `lo..=hi`. `is_whole_type` says
    /// that this range has every value of `T`.
    ///
    /// Only functions that are neither generic nor inlined may call this. Otherwise it is compiled
    /// in the user's crate, where a fuzzer's instrumentation slows its loops many times.
    pub(crate) fn run<T: Plain>(
        &mut self,
        (lo, hi): (i128, i128),
        is_whole_type: bool,
        count: usize,
    ) -> Vec<T> {
        let (domain, mut list) = (Domain { kind: T::KIND, lo, hi }, vec![T::default(); count]);
        let (values, mut at) = (list.as_mut_slice(), 0);
        let is_random = matches!(self.origin, Origin::Random(_));
        let replayed = if is_random { None } else { self.replayed_run(domain, count) };
        if let Some(run) = &replayed {
            at = run.len();
            match run.values() {
                Values::Bytes(bytes) => convert(bytes, values, |byte| T::from_word(byte as u64)),
                Values::Words(words) => convert(words, values, T::from_word),
            }
        }
        let is_text = matches!(T::KIND, Kind::Char) || hi == 0xFF;
        let most_singly =
            if count >= LONG_RUN && is_random && is_text { MOST_SINGLY } else { count };
        while at < count {
            let mut stretch =
                if !is_random && let Some(it) = self.scripted_stretch(domain, at, count) {
                    it
                } else if is_whole_type && self.sampler.has_stretch(hi, at) {
                    self.sampler.stretch(lo, hi, at, count)
                } else {
                    values[at] = T::from_word(self.sampler.value(T::KIND, lo, hi, true) as u64);
                    at += 1;
                    if at > most_singly {
                        let part = self.sampler.earlier_part(at, count);
                        values.copy_within(part.clone(), at);
                        at += part.len();
                    }
                    continue;
                };
            while size_of::<T>() == 1 && stretch.end - at >= 8 {
                convert(&stretch.next_bytes(), &mut values[at..], |it| T::from_word(it as u64));
                at += 8;
            }
            while at < stretch.end {
                values[at] = T::from_word(stretch.next());
                at += 1;
            }
        }
        let digest = &mut self.recorder.digest;
        (at, digest.room) = (0, if count < digest.room as usize { digest.room } else { 0 });
        while at < count && digest.room > 0 {
            digest.add(values[at].to_choice());
            at += 1;
        }
        // A stretch's later values have not passed through the sampler's memory.
        if is_whole_type && count > 0 {
            self.sampler.observe(T::KIND, values[count - 1].to_choice());
        }
        if self.recorder.is_on {
            let rest = |known: usize| Run::from_slice(domain, &values[known..], T::to_choice);
            self.record_run(count, replayed, &rest);
        }
        list
    }

    /// Up to `count` values that the tape holds as a run.
    fn replayed_run(&mut self, domain: Domain, count: usize) -> Option<Run> {
        let mut run = match &mut self.origin {
            Origin::Replay(replay) => replay.run()?,
            Origin::Reading(reading) => reading.run(domain)?,
            _ => return None,
        };
        if run.len() > count {
            run = run.part(0..count);
        }
        if run.domain() != domain {
            let other = std::mem::replace(&mut run, Run::of(domain, &[]));
            run.splice(0..0, &other);
        }
        for at in (0..run.len()).step_by(run.len().div_ceil(MOST_OBSERVED).max(1)) {
            self.sampler.observe(domain.kind, run.get(at));
        }
        Some(run)
    }

    /// The value at index `at` of a run, with the equal ones after it. Returns `None` if the origin
    /// leaves it to the sampler.
    fn scripted_stretch(&mut self, domain: Domain, at: usize, count: usize) -> Option<Stretch> {
        let (value, end) = match &self.origin {
            Origin::Enumerated(_) if count - at > MOST_ENUMERATED => {
                self.log.traits.is_boundless |= domain.lo < domain.hi;
                (domain.simplest(), count - MOST_ENUMERATED)
            }
            Origin::Replay(replay) if replay.is_spent() => {
                ((replay.filling == Filling::Simplest).then(|| domain.simplest())?, count)
            }
            _ => {
                // A stored case has a group for each element.
                self.enter_group();
                let value = self.scripted(domain.kind, domain.lo, domain.hi);
                self.leave_group();
                (value?, at + 1)
            }
        };
        Some(Stretch::constant(value, end))
    }

    /// Records a run of `count` values. `start` may hold the first ones already, and `rest` makes the others.
    fn record_run(&mut self, count: usize, start: Option<Run>, rest: &dyn Fn(usize) -> Run) {
        let known = start.as_ref().map_or(0, Run::len);
        self.recorder.tape.tokens.push(Token::Run(match start {
            Some(whole) if known == count => whole,
            Some(mut run) => {
                run.splice(known..known, &rest(known));
                run
            }
            None => rest(known),
        }));
    }
}

/// Fills the start of `to`. Indices make no call for each value in an unoptimised build.
#[inline(always)]
fn convert<F: Copy, T>(from: &[F], to: &mut [T], convert: impl Fn(F) -> T) {
    let (to, mut at) = (&mut to[..from.len()], 0);
    while at < from.len() {
        to[at] = convert(from[at]);
        at += 1;
    }
}

#[cfg(test)]
mod tests {
    use crate::source::{Origin, Recipe, drawn};
    use crate::{Generator, any, range, string_of, vec_of};

    /// The tokens of a random case, after a check that they replay as it.
    fn tokens<G: Generator<Value: PartialEq>>(generator: &G) -> usize {
        let (value, tape) = drawn(generator, Origin::Random(Recipe::first(1))).unwrap();
        assert!(drawn(generator, Origin::replay(tape.clone())).unwrap() == (value, tape.clone()));
        tape.tokens.len()
    }

    #[test]
    fn plain_elements_are_one_token() {
        let lengths = 5000..=5000;
        let counts = [
            tokens(&vec_of(any::<u8>(), lengths.clone())),
            tokens(&vec_of(any::<bool>(), lengths.clone())),
            tokens(&vec_of(range(-5..900).map(|it| it + 1).boxed(), lengths.clone())),
            tokens(&string_of(any::<char>(), lengths.clone())),
            tokens(&string_of('a'..='z', lengths)),
        ];
        assert_eq!(counts, [6; 5]);
    }
}
