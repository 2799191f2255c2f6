//! Search trees with injected bugs. purecheck derives its generators. The peers cannot for a
//! recursive type, so theirs are written in the way that their manuals show, with default keys.

pub mod bst;
pub mod rbt;

use proptest::prelude::{BoxedStrategy, Just, Strategy, any};
use quickcheck::{Arbitrary, Gen};

macro_rules! peers {
    ($tree:ty, $node:expr) => {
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
                Just(Self::Leaf).prop_recursive(8, 64, 2, node).boxed()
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
