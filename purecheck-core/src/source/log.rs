//! What generators report about themselves. It goes through the source, which is their only link to the
//! engine.
//!
//! Inside a list or an `Option`, a generator that never gives a value just leaves the list empty or the
//! option `None`. The law would pass without seeing any of its values. So each generator has an account
//! of the values that it gave and refused.

use std::panic::Location;

use super::{Draw, NoValue, Source};
use crate::tape::mix;

/// The most ranges of lengths that are told apart. A law with more makes them in a loop.
const MOST_STATED: usize = 24;

/// Why a draw gave no value.
#[derive(Clone)]
pub(crate) enum Obstacle {
    Filtered,
    /// The generator cannot give one, at least for the arguments drawn so far.
    Invalid(String),
    /// The generator is wrong whatever the case.
    Broken(String),
}

/// Identifies a generator by the place in the source that builds it, since it may be rebuilt for each case.
#[derive(Clone, Copy)]
pub struct Site {
    pub(crate) key: u64,
    location: Option<&'static Location<'static>>,
}

impl Site {
    /// The site of the caller.
    #[track_caller]
    pub fn here() -> Self {
        let at = Location::caller();
        let key = (at.file().len() as u64) << 48 | (at.line() as u64) << 16 | at.column() as u64;
        Self { key, location: Some(at) }
    }

    /// For a generator that belongs to a type.
    pub(super) fn named(name: &str) -> Self {
        Self { key: name.bytes().fold(0, |key, byte| mix(key, byte.into())), location: None }
    }

    /// For a bare range, which has no place of its own, in a value of the type with this name.
    pub(crate) fn within(name: &'static str) -> Self {
        Self { key: name.as_ptr().addr() as u64, location: None }
    }

    /// For one of several generators that a call makes.
    pub(crate) fn part(self, number: usize) -> Self {
        Self { key: mix(self.key, number as u64), ..self }
    }
}

/// How the generator of one site has fared in all cases so far.
pub(crate) struct Account {
    site: Site,
    pub(crate) values: u64,
    pub(crate) refusals: u64,
    /// The reason for the first refusal.
    pub(crate) obstacle: Option<Obstacle>,
}

impl Account {
    /// As in "the generator at src/lib.rs:7".
    pub(crate) fn generator(&self) -> String {
        let at = |at: &Location<'_>| format!("the generator at {}:{}", at.file(), at.line());
        self.site.location.map_or_else(|| "a generator".into(), at)
    }
}

/// What a case has shown of its generators, and a search must allow for.
#[derive(Default)]
#[allow(clippy::struct_excessive_bools, reason = "they are independent facts")]
pub(crate) struct Traits {
    /// Some draw had more values than an enumeration visits, so nothing can be proved.
    pub(crate) is_boundless: bool,
    /// Some alternatives had weights.
    pub(crate) has_weights: bool,
    /// Some list had a range of lengths with a real end.
    pub(crate) has_length_ranges: bool,
    /// Some such range was too large to be drawn from evenly.
    pub(crate) is_cut_short: bool,
    /// How much likelier the weights make the case than even shares would.
    pub(crate) bias: Option<f64>,
    /// The keys of the sites that state a greatest length, each with that length.
    pub(crate) stated_lengths: Option<Vec<(u64, usize)>>,
}

impl Traits {
    pub(crate) const NONE: Self = Self {
        is_boundless: false,
        has_weights: false,
        has_length_ranges: false,
        is_cut_short: false,
        bias: None,
        stated_lengths: None,
    };

    #[inline(always)]
    pub(crate) fn take(&mut self) -> Self {
        let has_any =
            self.is_boundless | self.has_weights | self.has_length_ranges | self.is_cut_short;
        if has_any { std::mem::take(self) } else { Self::NONE }
    }

    /// Notes that an alternative of this `weight` was chosen, among `count` that weigh `total` together.
    pub(super) fn weigh(&mut self, weight: u32, count: usize, total: u64) {
        *self.bias.get_or_insert(1.0) *= f64::from(weight) * count as f64 / total as f64;
    }

    pub(super) fn state_length(&mut self, site: u64, most: usize) {
        let stated = self.stated_lengths.get_or_insert_default();
        match stated.iter().position(|known| known.0 == site) {
            Some(at) => stated[at].1 = stated[at].1.max(most),
            None if stated.len() < MOST_STATED => stated.push((site, most)),
            None => {}
        }
    }

    #[inline(always)]
    pub(crate) fn merge(&mut self, other: &Self) {
        self.is_boundless |= other.is_boundless;
        self.has_weights |= other.has_weights;
        self.has_length_ranges |= other.has_length_ranges;
        if let Some(stated) = &other.stated_lengths {
            for &(site, most) in stated {
                self.state_length(site, most);
            }
        }
    }
}

#[derive(Default)]
pub(crate) struct Log {
    /// The traits of the current case.
    pub(crate) traits: Traits,
    /// The reason for the latest refused draw of the current case.
    pub(crate) obstacle: Option<Obstacle>,
    pub(crate) accounts: Vec<Account>,
    /// Whether some value of any case has been too deep.
    pub(crate) has_run_away: bool,
    /// How deep this source lies among the [`Spares`](super::Spares) of others.
    pub(super) spare_depth: u8,
}

impl Log {
    fn account(&mut self, site: Site) -> &mut Account {
        let (accounts, mut at) = (self.accounts.as_slice(), 0);
        while at < accounts.len() && accounts[at].site.key != site.key {
            at += 1;
        }
        if at == accounts.len() {
            self.accounts.push(Account { site, values: 0, refusals: 0, obstacle: None });
        }
        &mut self.accounts.as_mut_slice()[at]
    }

    /// Notes that the generator of this site has given a value.
    pub(crate) fn gave(&mut self, site: Site) {
        self.account(site).values += 1;
    }

    /// Gives up a draw. A later obstacle never replaces `Broken`, so a broken generator is always reported.
    pub(super) fn give_up(&mut self, obstacle: Obstacle) -> NoValue {
        if !matches!(self.obstacle, Some(Obstacle::Broken(_))) {
            self.obstacle = Some(obstacle);
        }
        NoValue(())
    }

    /// Gives up a draw, since the generator of this site has no value.
    pub(crate) fn refuse(&mut self, site: Site, obstacle: Obstacle) -> NoValue {
        self.give_up(obstacle);
        self.pass_on(site)
    }

    /// Records whether a nested generator gave a value, since its refusals could otherwise go unnoticed.
    pub(crate) fn account_for<T>(&mut self, site: Site, part: Draw<T>) -> Draw<T> {
        match part {
            Ok(_) => self.gave(site),
            Err(_) => _ = self.pass_on(site),
        }
        part
    }

    /// Notes that the generator of this site has no value, as one of its parts had none.
    fn pass_on(&mut self, site: Site) -> NoValue {
        let obstacle = self.obstacle.clone();
        let account = self.account(site);
        account.refusals += 1;
        account.obstacle = account.obstacle.take().or(obstacle);
        NoValue(())
    }

    /// Gives up a value that has grown too deep or too large.
    pub(crate) fn run_away(&mut self) -> NoValue {
        (self.traits.is_boundless, self.has_run_away) = (true, true);
        self.give_up(Obstacle::Invalid("it recurses without reaching a base case".into()))
    }

    /// Tells a recursion that seldom ends from one that never does.
    pub(crate) fn follow_recursion(&mut self, generator: &str, gave: bool, is_in_cycle: bool) {
        if gave && self.accounts.iter().any(|account| account.values == 0) {
            self.gave(Site::named(generator));
        } else if !gave && is_in_cycle {
            self.pass_on(Site::named(generator));
        }
    }
}

/// Records whether the generator of this site `made` a value, and returns the result as a draw.
///
/// # Errors
/// If it has made none, which discards the case.
pub fn settle<T>(source: &mut Source, site: Site, made: Result<T, String>) -> Draw<T> {
    match made {
        Ok(value) => {
            source.log.gave(site);
            Ok(value)
        }
        Err(reason) => Err(source.log.refuse(site, Obstacle::Invalid(reason))),
    }
}

/// Makes the law `Unstated`, since a generator is wrong whatever the case.
pub fn broken(source: &mut Source, reason: String) -> NoValue {
    source.log.give_up(Obstacle::Broken(reason))
}
