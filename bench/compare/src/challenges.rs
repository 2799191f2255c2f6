//! The recursive types of the shrinking challenge (github.com/jlink/shrinking-challenge).

use proptest::prelude::{BoxedStrategy, Just, Strategy, any, prop_oneof};
use purecheck::Sample;
use quickcheck::{Arbitrary, Gen};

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
        any::<i32>().prop_map(Self::Int).prop_recursive(8, 64, 2, node).boxed()
    }
}

impl Arbitrary for Expr {
    fn arbitrary(source: &mut Gen) -> Self {
        fn grow(source: &mut Gen, depth: u32) -> Expr {
            let node = match u8::arbitrary(source) % 3 {
                1 if depth > 0 => Expr::Add,
                2 if depth > 0 => Expr::Div,
                _ => return Expr::Int(i32::arbitrary(source)),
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
        let parts = [Self::Int(0), (*a).clone(), (*b).clone()];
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

    pub fn strategy() -> BoxedStrategy<Self> {
        let node = |heap: BoxedStrategy<Self>| {
            (any::<i32>(), heap.clone(), heap)
                .prop_map(|(key, left, right)| Self::node(key, left, right))
        };
        Just(Self::Empty).prop_recursive(5, 20, 2, node).boxed()
    }
}

impl Arbitrary for Heap {
    fn arbitrary(source: &mut Gen) -> Self {
        fn grow(source: &mut Gen, size: u8) -> Heap {
            if size == 0 || u8::arbitrary(source) % 8 == 0 {
                return Heap::Empty;
            }
            Heap::node(i32::arbitrary(source), grow(source, size / 2), grow(source, size / 2))
        }
        let size = u8::arbitrary(source) % 21;
        grow(source, size)
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let Self::Node(key, left, right) = self.clone() else {
            return quickcheck::empty_shrinker();
        };
        let parts = [Self::Empty, (*left).clone(), (*right).clone()];
        Box::new(parts.into_iter().chain(
            (key, left, right).shrink().map(|(key, left, right)| Self::Node(key, left, right)),
        ))
    }
}
