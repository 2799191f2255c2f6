//! The choice of an alternative, which is where a recursive value spends its budget.

use super::budget::DEEP;
use super::layout::{Layout, Plan};
use super::{Draw, Obstacle, Origin, Site, Source};
use crate::tape::{Kind, Names, Tag};

/// The most nodes that a random case aims at in one recursive value.
const MOST_FUEL: u32 = 200;
/// The size of the lists within a recursive value, which has many of them.
const NODE_SIZE: u32 = 12;
/// A leaf may hold a recursive value of another type, which gets at least this.
const LEAF_FUEL: u32 = 2;

impl Source {
    /// Chooses one of `count` alternatives, the first being the simplest.
    pub(crate) fn alternative(&mut self, count: usize) -> usize {
        self.choose(Kind::Variant, 0, count as i128 - 1) as usize
    }

    /// Chooses one of the named `variants`. A saved case identifies it by its name.
    pub(crate) fn named_alternative(&mut self, variants: &[Names]) -> usize {
        let (start, count) = (self.recorder.tape.tokens.len(), variants.len());
        let index = match self.reading().and_then(|it| it.record(variants, false)) {
            Some(index) => {
                self.recorder.add(Kind::Variant, 0, count as i128 - 1, index as i128) as usize
            }
            None => self.alternative(count),
        };
        self.name_record(variants[index], start);
        index
    }

    /// Marks the next `fields` groups, at most 12, as the fields of a tuple.
    #[inline(always)]
    pub(crate) fn tuple(&mut self, fields: usize) {
        if self.is_grouping() {
            self.name_tuple(("", &[""; 12][..fields]));
        }
    }

    fn name_tuple(&mut self, names: Names) {
        self.reading().and_then(|it| it.record(&[names], false));
        self.recorder.tag(Tag::Record(names, 0));
    }

    /// Names the record whose variant has been chosen since the token at `start`.
    fn name_record(&mut self, names: Names, start: usize) {
        if self.recorder.is_on {
            let tape = &mut self.recorder.tape;
            tape.tags.push((start, Tag::Record(names, tape.tokens.len() - start)));
        }
    }

    /// Chooses an index by `weights`, which must not be empty or contain a zero.
    pub(crate) fn weighed(&mut self, weights: &[u32]) -> usize {
        self.log.traits.has_weights = true;
        let hi = weights.len() as i128 - 1;
        let value = self.scripted(Kind::Variant, 0, hi);
        let value = value.unwrap_or_else(|| self.sampler.weighed(weights.iter().copied()) as i128);
        self.weigh(weights, value as usize);
        self.recorder.add(Kind::Variant, 0, hi, value) as usize
    }

    /// A proof tries each case once, so it needs the weights to judge a `cover!`.
    fn weigh(&mut self, weights: &[u32], chosen: usize) {
        if let (Origin::Enumerated(_), Some(&weight)) = (&self.origin, weights.get(chosen)) {
            self.log.traits.weigh(
                weight,
                weights.len(),
                weights.iter().map(|&it| u64::from(it)).sum(),
            );
        }
    }

    /// Whether a recursive generator branches here, or gives a leaf.
    pub(crate) fn branches(&mut self) -> bool {
        self.start_recursion();
        let scope = self.budget.scope;
        let hi = i128::from(scope.depth <= DEEP);
        let scripted = self.scripted(Kind::Variant, 0, hi);
        let value = scripted.unwrap_or_else(|| hi.min(self.sampler.grows(scope.fuel).into()));
        self.spend(if value == 1 { 2 } else { 0 }, u32::from(scripted.is_none()));
        self.recorder.add(Kind::Variant, 0, hi, value) == 1
    }

    /// Chooses a variant of the type with this layout, and gives its position in the declaration.
    /// The `names` are in that order too, and so are the `weights` unless there are none.
    pub(crate) fn variant(
        &mut self,
        layout: Layout,
        names: &[Names],
        weights: &[u32],
    ) -> Draw<usize> {
        self.log.traits.has_weights |= !weights.is_empty();
        if !self.budget.add_node() {
            return Err(self.log.run_away());
        }
        let at = Plan::find(&mut self.budget.plans, layout);
        let plan = &self.budget.plans[at];
        let (count, is_recursive) = (plan.variants.len(), !plan.nodes.is_empty());
        if count == 0 {
            // A type without variants is meant to have no values, so a list of it is rightly empty.
            return Err(match plan.obstacle() {
                (reason, true) => self.log.give_up(Obstacle::Invalid(reason)),
                (reason, false) => self.log.refuse(Site::named(&reason), Obstacle::Invalid(reason)),
            });
        }
        if is_recursive {
            self.start_recursion();
        }
        let hi = if is_recursive && self.budget.scope.depth > DEEP { 0 } else { count as i128 - 1 };
        let (mut chosen, mut cost) = (0, 0);
        let start = if self.recorder.is_on { self.recorder.tape.tokens.len() } else { 0 };
        let mut named = None;
        if let Origin::Reading(reading) = &mut self.origin {
            let (index, variants) =
                (reading.record(names, is_recursive), &self.budget.plans[at].variants);
            named = variants.iter().position(|it| Some(it.index) == index);
        }
        if count > 1 {
            if let Some(position) = named {
                chosen = position.min(hi as usize);
            } else if let Some(value) = self.scripted(Kind::Variant, 0, hi) {
                chosen = value as usize;
            } else if hi > 0 {
                (chosen, cost) = (self.random_variant(at, weights), 1);
            }
            self.recorder.add(Kind::Variant, 0, hi, chosen as i128);
        }
        let variant = self.budget.plans[at].variants[chosen];
        self.name_record(names[variant.index], start);
        self.weigh(weights, variant.index);
        if is_recursive {
            self.spend(variant.branches, cost);
        }
        Ok(variant.index)
    }

    fn random_variant(&mut self, plan: usize, weights: &[u32]) -> usize {
        let (plan, sampler) = (&self.budget.plans[plan], &mut self.sampler);
        let grows = !plan.nodes.is_empty() && sampler.grows(self.budget.scope.fuel);
        let among = if grows { &plan.nodes } else { &plan.leaves };
        let nth = match weights {
            [] => sampler.alternative(among.len()),
            _ => sampler.weighed(among.iter().map(|&at| weights[plan.variants[at].index])),
        };
        // Without leaves, the smallest variant is the way out.
        among.get(nth).copied().unwrap_or(0)
    }

    pub(super) fn start_repeating(&mut self) {
        if !self.budget.scope.repeating {
            self.budget.scope.repeating = true;
            self.sampler.restart();
        }
    }

    fn start_recursion(&mut self) {
        self.log.traits.is_boundless = true;
        self.start_repeating();
        let scope = &mut self.budget.scope;
        if !scope.in_tree {
            (scope.in_tree, scope.fuel) = (true, scope.fuel.min(MOST_FUEL));
            self.sampler.start_tree(scope.fuel);
        }
    }

    /// Pays `cost` for a node, and shares the rest of the fuel among its branches.
    fn spend(&mut self, branches: usize, cost: u32) {
        let scope = &mut self.budget.scope;
        scope.in_branch = branches > 0;
        if branches == 0 {
            scope.fuel = scope.fuel.max(LEAF_FUEL);
            return;
        }
        scope.size = scope.size.min(NODE_SIZE);
        if cost > 0 || matches!(self.origin, Origin::Random(_)) {
            scope.fuel = self.sampler.share(scope.fuel.saturating_sub(cost), branches as u32);
        }
    }
}
