//! Search trees with injected bugs. purecheck derives its generators. The peers cannot for a
//! recursive type, so theirs are written in the way that their manuals show.

pub mod bst;
mod queries;
pub mod rbt;

use proptest::prelude::{BoxedStrategy, Just, Strategy, any};
use quickcheck::{Arbitrary, Gen};

/// Few enough for keys to meet, and enough to fill a tree.
const KEYS: i32 = 10;

/// Folds every key into `0..KEYS`, as a user who knows that keys must meet would generate them.
pub trait Narrow {
    fn narrow(&mut self);
}

impl Narrow for i32 {
    fn narrow(&mut self) {
        *self = self.rem_euclid(KEYS);
    }
}

impl Narrow for bool {
    fn narrow(&mut self) {}
}

macro_rules! peers {
    ($tree:ty, $node:expr) => {
        impl Narrow for $tree {
            fn narrow(&mut self) {
                if let Self::Node(.., left, key, _, right) = self {
                    left.narrow();
                    key.narrow();
                    right.narrow();
                }
            }
        }

        impl Arbitrary for $tree {
            fn arbitrary(source: &mut Gen) -> Self {
                fn grow(source: &mut Gen, size: usize) -> $tree {
                    if size == 0 || bool::arbitrary(source) {
                        return <$tree>::Leaf;
                    }
                    let (left, right) = (grow(source, size / 2), grow(source, size / 2));
                    $node(Arbitrary::arbitrary(source), Box::new(left), Box::new(right))
                }
                grow(source, source.size())
            }
        }

        impl proptest::arbitrary::Arbitrary for $tree {
            type Parameters = ();
            type Strategy = BoxedStrategy<Self>;

            fn arbitrary_with((): ()) -> Self::Strategy {
                let node = |tree: BoxedStrategy<Self>| {
                    (any::<(bool, i32, bool)>(), tree.clone(), tree).prop_map(
                        |(fields, left, right)| $node(fields, Box::new(left), Box::new(right)),
                    )
                };
                // Small trees, since a large one is seldom valid.
                Just(Self::Leaf).prop_recursive(8, 8, 2, node).boxed()
            }
        }
    };
}

peers!(bst::Tree, |(_, key, value): (bool, i32, bool), left, right| bst::Tree::Node(
    left, key, value, right
));
peers!(rbt::Tree, |(red, key, value): (bool, i32, bool), left, right| {
    rbt::Tree::Node(if red { rbt::Color::Red } else { rbt::Color::Black }, left, key, value, right)
});
