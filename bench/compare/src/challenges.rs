//! The types of the shrinking challenge (github.com/jlink/shrinking-challenge), with the generators
//! and shrinkers that the peers need for them.

use proptest::prelude::{BoxedStrategy, Just, Strategy, prop_oneof};
use purecheck::Sample;
use quickcheck::{Arbitrary, Gen};

/// quickcheck has no ranges. This one is `LOW..=HIGH`, and shrinks towards `LOW`.
#[derive(Clone, Debug)]
pub struct Within<const LOW: i32, const HIGH: i32>(pub i32);

impl<const LOW: i32, const HIGH: i32> Arbitrary for Within<LOW, HIGH> {
    fn arbitrary(source: &mut Gen) -> Self {
        Self(LOW + i32::arbitrary(source).rem_euclid(HIGH - LOW + 1))
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        Box::new((self.0 - LOW).shrink().map(|offset| Self(LOW + offset)))
    }
}

/// A list that also shrinks by sorting, and by lowering all copies of a value together.
#[derive(Clone, Debug)]
pub struct Ints(pub Vec<i32>);

impl Arbitrary for Ints {
    fn arbitrary(source: &mut Gen) -> Self {
        Self(Vec::arbitrary(source))
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let (list, mut sorted) = (self.0.clone(), self.0.clone());
        sorted.sort_by_key(|x| (x.unsigned_abs(), x.is_negative()));
        let sorted: Option<Vec<i32>> = (sorted != list).then_some(sorted);
        let changes =
            list.clone().into_iter().flat_map(|old| old.shrink().map(move |new| (old, new)));
        let lowered = changes
            .map(move |(old, new)| list.iter().map(|&x| if x == old { new } else { x }).collect());
        Box::new(self.0.shrink().chain(sorted).chain(lowered).map(Self))
    }
}

/// A list of positions in itself.
#[derive(Clone, Debug)]
pub struct Links(pub Vec<usize>);

impl Links {
    /// Renumbers the links, which the shrinker of `Vec` would leave pointing elsewhere.
    fn without(&self, gone: usize) -> Self {
        let mut links = self.0.clone();
        links.remove(gone);
        Self(
            links
                .into_iter()
                .map(|to| if to >= gone { to.saturating_sub(1) } else { to })
                .collect(),
        )
    }
}

impl Arbitrary for Links {
    fn arbitrary(source: &mut Gen) -> Self {
        let length = usize::arbitrary(source) % 12;
        Self((0..length).map(|_| usize::arbitrary(source) % length).collect())
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let shorter: Vec<Self> = (0..self.0.len()).map(|gone| self.without(gone)).collect();
        Box::new(shorter.into_iter().chain(self.0.shrink().map(Self)))
    }
}

#[derive(Clone, Debug, PartialEq, Sample)]
pub enum Expr {
    Int(i32),
    Add(Box<Expr>, Box<Expr>),
    Div(Box<Expr>, Box<Expr>),
}

impl Expr {
    pub fn divides_by_literal_zero(&self) -> bool {
        match self {
            Self::Int(_) => false,
            Self::Div(_, divisor) if **divisor == Self::Int(0) => true,
            Self::Add(a, b) | Self::Div(a, b) => {
                a.divides_by_literal_zero() || b.divides_by_literal_zero()
            }
        }
    }

    /// `None` for a division by zero.
    pub fn value(&self) -> Option<i32> {
        match self {
            Self::Int(value) => Some(*value),
            Self::Add(a, b) => Some(a.value()?.wrapping_add(b.value()?)),
            Self::Div(a, b) => {
                Some(a.value()?.wrapping_div(b.value().filter(|&divisor| divisor != 0)?))
            }
        }
    }

    pub fn strategy() -> BoxedStrategy<Self> {
        let node = |expr: BoxedStrategy<Self>| {
            let pair = (expr.clone().prop_map(Box::new), expr.prop_map(Box::new));
            prop_oneof![
                pair.clone().prop_map(|(a, b)| Self::Add(a, b)),
                pair.prop_map(|(a, b)| Self::Div(a, b))
            ]
        };
        (-10..=10).prop_map(Self::Int).prop_recursive(8, 64, 2, node).boxed()
    }
}

impl Arbitrary for Expr {
    fn arbitrary(source: &mut Gen) -> Self {
        fn grow(source: &mut Gen, depth: u32) -> Expr {
            let node = match u8::arbitrary(source) % 3 {
                1 if depth > 0 => Expr::Add,
                2 if depth > 0 => Expr::Div,
                _ => return Expr::Int(i32::arbitrary(source) % 11),
            };
            node(Box::new(grow(source, depth - 1)), Box::new(grow(source, depth - 1)))
        }
        grow(source, 6)
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let (node, a, b): (fn(_, _) -> _, _, _) = match self.clone() {
            Self::Int(value) => return Box::new(value.shrink().map(Self::Int)),
            Self::Add(a, b) => (Self::Add, a, b),
            Self::Div(a, b) => (Self::Div, a, b),
        };
        let mut parts = vec![Self::Int(0), (*a).clone(), (*b).clone()];
        // The least node, since operands that cancel cannot shrink one at a time.
        let least = Self::Add(Box::new(Self::Int(0)), Box::new(Self::Int(0)));
        parts.extend((*self != least).then_some(least));
        Box::new(parts.into_iter().chain((a, b).shrink().map(move |(a, b)| node(a, b))))
    }
}

#[derive(Clone, Debug, PartialEq, Sample)]
pub enum Heap {
    Empty,
    Node(i32, Box<Heap>, Box<Heap>),
}

impl Heap {
    pub fn node(key: i32, left: Self, right: Self) -> Self {
        Self::Node(key, Box::new(left), Box::new(right))
    }

    pub fn is_valid_above(&self, least: i32) -> bool {
        match self {
            Self::Empty => true,
            Self::Node(key, left, right) => {
                *key >= least && left.is_valid_above(*key) && right.is_valid_above(*key)
            }
        }
    }

    pub fn flattened(&self) -> Vec<i32> {
        match self {
            Self::Empty => Vec::new(),
            Self::Node(key, left, right) => {
                [vec![*key], right.flattened(), left.flattened()].concat()
            }
        }
    }

    fn merged(self, other: Self) -> Self {
        match (self, other) {
            (Self::Empty, heap) | (heap, Self::Empty) => heap,
            (Self::Node(a, left, right), loser @ Self::Node(b, ..)) if a <= b => {
                Self::node(a, right.merged(loser), *left)
            }
            (loser, Self::Node(key, left, right)) => Self::node(key, right.merged(loser), *left),
        }
    }

    pub fn wrongly_sorted(self) -> Vec<i32> {
        match self {
            Self::Empty => Vec::new(),
            Self::Node(key, left, right) => [vec![key], left.merged(*right).flattened()].concat(),
        }
    }

    /// Reads each key as the rise from its parent, so that any tree of rises is a valid heap.
    pub fn stacked(self, parent: i32) -> Self {
        let Self::Node(rise, left, right) = self else { return self };
        let key = parent.saturating_add(rise);
        Self::node(key, left.stacked(key), right.stacked(key))
    }

    pub fn strategy() -> BoxedStrategy<Self> {
        let node = |heap: BoxedStrategy<Self>| {
            // A union shrinks towards its first arm, which lets a subtree go.
            let child = prop_oneof![1 => Just(Self::Empty), 7 => heap];
            (0..=10, child.clone(), child)
                .prop_map(|(rise, left, right)| Self::node(rise, left, right))
        };
        Just(Self::Empty).prop_recursive(5, 20, 2, node).prop_map(|rises| rises.stacked(0)).boxed()
    }
}

impl Arbitrary for Heap {
    fn arbitrary(source: &mut Gen) -> Self {
        fn grow(source: &mut Gen, size: u8) -> Heap {
            if size == 0 || u8::arbitrary(source) % 8 == 0 {
                return Heap::Empty;
            }
            let Within::<0, 10>(rise) = Within::arbitrary(source);
            Heap::node(rise, grow(source, size / 2), grow(source, size / 2))
        }
        let size = u8::arbitrary(source) % 21;
        grow(source, size).stacked(0)
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let Self::Node(key, left, right) = self.clone() else {
            return quickcheck::empty_shrinker();
        };
        let mut parts = vec![Self::Empty, (*left).clone(), (*right).clone()];
        // Of a heap and its mirror image, the one that leans right is the simpler.
        if left.flattened().len() > right.flattened().len() {
            parts.push(Self::Node(key, right.clone(), left.clone()));
        }
        Box::new(parts.into_iter().chain(
            (key, left, right).shrink().map(|(key, left, right)| Self::Node(key, left, right)),
        ))
    }
}
