//! Compound values: groups, lists and variants, and the budget that keeps them finite.

use super::layout::{Layout, Plan};
use super::wide::Stretch;
use super::{Draw, NoValue, Obstacle, Scope, Site, Source};
use crate::choice::tape::Role;
use crate::choice::{Keys, Kind};

/// From this depth on, a recursive value takes its base case.
const DEEP: u32 = 200;
/// A value that gets this deep, or has this many variants, recurses where its layout does not show.
const TOO_DEEP: u32 = 400;
const TOO_MANY: u32 = 1 << 22;
/// The most nodes that the wide source aims at in one recursive value.
const MOST_FUEL: u32 = 200;
/// However long a list, its elements may be this large, and have this many nodes.
const ELEMENT_SIZE: u32 = 6;
const ELEMENT_FUEL: u32 = 3;
/// The size of the lists within a recursive value, which has many of them.
const NODE_SIZE: u32 = 12;

/// What a list holds.
#[derive(Clone, Copy)]
pub(crate) enum Elements {
    Text,
    /// Values of a generator, which may be the recursive one that the list is in.
    Unknown,
    /// Those of the list type with this layout.
    Of(fn() -> Layout),
}

impl Source {
    /// Starts a value, unless it lies too deep. The caller opens a group, and [`Self::leave`] ends
    /// both.
    #[inline(always)]
    pub(crate) fn enter(&mut self) -> Option<Scope> {
        let outer = self.scope;
        if outer.depth > TOO_DEEP {
            return None;
        }
        self.scope.depth += 1;
        Some(outer)
    }

    /// Starts an element of a list that no generator draws.
    pub(crate) fn enter_group(&mut self, name: &str) -> Scope {
        self.open(name, Role::Value);
        self.scope
    }

    #[inline(always)]
    pub(crate) fn leave(&mut self, outer: Scope) {
        self.scope = outer;
        self.close();
    }

    pub(crate) fn runaway(&mut self) -> NoValue {
        (self.boundless, self.ran_away) = (true, true);
        self.obstacle = Some(Obstacle::Invalid("it recurses without reaching a base case".into()));
        NoValue(())
    }

    pub(crate) fn has_run_away(&self) -> bool {
        self.ran_away
    }

    /// Tells a recursion that seldom ends from one that never does. What stands this deep in a
    /// value that ran away is part of the cycle.
    pub(crate) fn follow_recursion(&mut self, generator: &str, gave: bool) {
        if gave && self.accounts.iter().any(|account| account.values == 0) {
            self.gave(Site::named(generator));
        } else if !gave && self.scope.depth == u32::midpoint(DEEP, TOO_DEEP) {
            self.pass_on(Site::named(generator));
        }
    }

    /// Starts a list and chooses its length. [`Self::leave`] ends it.
    pub(crate) fn enter_list(
        &mut self,
        name: &'static str,
        (lo, hi): (usize, usize),
        elements: Elements,
    ) -> (usize, Scope) {
        let outer = self.scope;
        self.open(name, Role::List);
        let recursing = outer.recursing
            && match elements {
                Elements::Text => false,
                Elements::Unknown => true,
                Elements::Of(layout) => {
                    let plan = Plan::find(&mut self.plans, layout());
                    !self.plans[plan].nodes.is_empty()
                }
            };
        let hi = if recursing && outer.depth > DEEP { lo } else { hi };
        let length = match self.scripted(Kind::Length, lo as i128, hi as i128) {
            Some(length) => length as usize,
            None if self.stated.due.is_some() => {
                self.wide.take_length(self.stated.take_due().min(hi))
            }
            None if recursing => lo + self.wide.branching(outer.fuel, hi - lo),
            None => self.wide.length(lo, hi, outer.size, matches!(elements, Elements::Text)),
        };
        self.record(Kind::Length, lo as i128, hi as i128, length as i128);

        let parts = length.clamp(1, 1 << 30) as u32;
        let least_fuel = if recursing { 0 } else { outer.fuel.min(ELEMENT_FUEL) };
        self.scope.size = (outer.size / parts).max(outer.size.min(ELEMENT_SIZE));
        self.scope.fuel = (outer.fuel / parts).max(least_fuel);
        self.start_repeating();
        (length, outer)
    }

    /// The element `at` of a wide list of integers of a whole type, and whether a stretch starts there.
    #[inline(always)]
    pub(crate) fn stretch_start(&mut self, (lo, hi): Keys, at: usize) -> (i128, bool) {
        (self.wide.integer(lo, hi, true), self.wide.has_stretch(hi, at))
    }

    #[inline(always)]
    pub(crate) fn stretch(&mut self, first: i128, lo: i128, at: usize, count: usize) -> Stretch {
        self.wide.stretch(first, lo, at, count)
    }

    /// Records the integers of a list's stretches, as if each had been drawn alone.
    pub(crate) fn end_stretches(
        &mut self,
        name: &str,
        (lo, hi): Keys,
        count: usize,
        value: &dyn Fn(usize) -> i128,
    ) {
        self.wide.observe(Kind::Integer, value(count - 1));
        if self.recording {
            for at in 0..count {
                self.open(name, Role::Value);
                self.record(Kind::Integer, lo, hi, value(at));
                self.close();
            }
        } else if count < self.digest.room as usize {
            let mut at = 0;
            while at < count {
                self.digest.add(value(at));
                at += 1;
            }
        } else {
            self.digest.room = 0;
        }
    }

    fn start_repeating(&mut self) {
        if !self.scope.repeating {
            self.scope.repeating = true;
            self.wide.restart();
        }
    }

    fn start_recursion(&mut self) {
        self.boundless = true;
        self.start_repeating();
        if !self.scope.planted {
            self.scope.planted = true;
            self.scope.fuel = self.scope.fuel.min(MOST_FUEL);
            self.wide.plant(self.scope.fuel);
        }
    }

    /// Chooses one of `count` alternatives, the first being the simplest.
    pub(crate) fn alternative(&mut self, count: usize) -> usize {
        self.choose(Kind::Variant, 0, count as i128 - 1) as usize
    }

    /// Whether a recursive generator branches here, or gives a leaf.
    pub(crate) fn branches(&mut self) -> bool {
        self.start_recursion();
        let hi = i128::from(self.scope.depth <= DEEP);
        let scripted = self.scripted(Kind::Variant, 0, hi);
        let value = scripted.unwrap_or_else(|| hi.min(self.wide.grows(self.scope.fuel).into()));
        self.spend(if value == 1 { 2 } else { 0 }, u32::from(scripted.is_none()));
        self.record(Kind::Variant, 0, hi, value) == 1
    }

    /// Pays `cost` for a node, and shares the rest of the fuel among its branches.
    fn spend(&mut self, branches: usize, cost: u32) {
        self.scope.recursing = branches > 0;
        if branches == 0 {
            self.scope.fuel = self.scope.fuel.max(2);
            return;
        }
        self.scope.size = self.scope.size.min(NODE_SIZE);
        if cost > 0 || self.is_wide() {
            let fuel = self.scope.fuel.saturating_sub(cost);
            self.scope.fuel = self.wide.share(fuel, branches as u32);
        }
    }

    /// A type without variants is meant to have no values, so a list of it is rightly empty.
    fn impossible(&mut self, plan: usize) -> NoValue {
        let (reason, is_meant) = self.plans[plan].obstacle();
        self.obstacle = Some(Obstacle::Invalid(reason.clone()));
        if is_meant { NoValue(()) } else { self.pass_on(Site::named(&reason)) }
    }
}

/// Chooses a variant of the type with this layout, and gives its position in the declaration.
/// `weights` are in that order too, unless there are none.
pub(crate) fn variant(source: &mut Source, layout: Layout, weights: &[u32]) -> Draw<usize> {
    source.nodes += 1;
    source.weighs |= !weights.is_empty();
    if source.nodes > TOO_MANY {
        return Err(source.runaway());
    }
    let at = Plan::find(&mut source.plans, layout);
    let plan = &source.plans[at];
    let (count, recursive) = (plan.variants.len(), !plan.nodes.is_empty());
    if recursive {
        source.start_recursion();
    }
    let hi = match count {
        0 => return Err(source.impossible(at)),
        _ if recursive && source.scope.depth > DEEP => 0,
        _ => count as i128 - 1,
    };
    let (mut chosen, mut cost) = (0, 0);
    if count > 1 {
        if let Some(value) = source.scripted(Kind::Variant, 0, hi) {
            chosen = value as usize;
        } else if hi > 0 {
            let (plan, wide) = (&source.plans[at], &mut source.wide);
            let grows = recursive && wide.grows(source.scope.fuel);
            let among = if grows { &plan.nodes } else { &plan.leaves };
            // Without leaves, the smallest variant is the way out.
            let nth = match weights {
                [] => wide.alternative(among.len()),
                _ => wide.weighed(among.iter().map(|&at| weights[plan.variants[at].index])),
            };
            chosen = among.get(nth).copied().unwrap_or(0);
            cost = 1;
        }
        source.record(Kind::Variant, 0, hi, chosen as i128);
    }
    let variant = source.plans[at].variants[chosen];
    if recursive {
        source.spend(variant.branches, cost);
    }
    Ok(variant.index)
}
