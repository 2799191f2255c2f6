//! Keeps account of the generators that can give no value.
//!
//! Within a list or an `Option`, one that never does only makes the other values more common, and
//! a law would pass without having seen any of its own.

use std::panic::Location;

use super::{Draw, NoValue, Source};
use crate::choice::tape::mix;

/// Why a draw gave no value.
#[derive(Clone)]
pub(crate) enum Obstacle {
    Filtered,
    /// The generator cannot give one, at least for the arguments drawn so far.
    Invalid(String),
}

/// The place in a program that makes a generator, anew for each case if it likes.
#[derive(Clone, Copy)]
pub struct Site {
    pub(super) key: u64,
    pub(super) location: Option<&'static Location<'static>>,
}

impl Site {
    /// That of the caller.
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

    pub(super) fn is(self, other: Self) -> bool {
        self.key == other.key
    }

    /// For one of several generators that a call makes.
    pub(crate) fn part(self, number: usize) -> Self {
        Self { key: mix(self.key, number as u64), ..self }
    }
}

pub(crate) struct Account {
    site: Site,
    pub(crate) values: u64,
    pub(crate) refusals: u64,
    /// That of the first refusal.
    pub(crate) obstacle: Option<Obstacle>,
}

impl Account {
    /// As in "the generator at src/lib.rs:7".
    pub(crate) fn generator(&self) -> String {
        let at = |at: &Location<'_>| format!("the generator at {}:{}", at.file(), at.line());
        self.site.location.map_or_else(|| "a generator".into(), at)
    }
}

impl Source {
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

    pub(crate) fn accounts(&self) -> &[Account] {
        &self.accounts
    }

    /// Notes that the generator of this site has given a value.
    pub(crate) fn gave(&mut self, site: Site) {
        self.account(site).values += 1;
    }

    /// Gives up the case, since the generator of this site has no value.
    pub(crate) fn refuse(&mut self, site: Site, obstacle: Obstacle) -> NoValue {
        self.obstacle = Some(obstacle);
        self.pass_on(site)
    }

    /// Notes whether a part, whose lack of values might go unseen, has given one.
    pub(crate) fn account_for<T>(&mut self, site: Site, part: Draw<T>) -> Draw<T> {
        match part {
            Ok(_) => self.gave(site),
            Err(_) => _ = self.pass_on(site),
        }
        part
    }

    /// Notes that the generator of this site has no value, as one of its parts had none.
    pub(crate) fn pass_on(&mut self, site: Site) -> NoValue {
        let obstacle = self.obstacle.clone();
        let account = self.account(site);
        account.refusals += 1;
        account.obstacle = account.obstacle.take().or(obstacle);
        NoValue(())
    }
}

/// The value that the generator of this site has made; or none, for this reason.
///
/// # Errors
/// If it has made none, which discards the case.
pub fn settle<T>(source: &mut Source, site: Site, made: Result<T, String>) -> Draw<T> {
    match made {
        Ok(value) => {
            source.gave(site);
            Ok(value)
        }
        Err(reason) => Err(source.refuse(site, Obstacle::Invalid(reason))),
    }
}

/// Makes the law `Unstated`, since a generator is wrong whatever the case.
pub fn broken(source: &mut Source, reason: String) -> NoValue {
    source.breakage = Some(reason);
    NoValue(())
}
