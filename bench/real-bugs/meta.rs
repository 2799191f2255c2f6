//! The same bugs as a user would look for them: as `#[meta]` functions, theories and a model.

use std::collections::BTreeSet;

use itertools_new::structs::PadUsing;
use itertools_new::Itertools;
use num_rational::Ratio;
use ordered_float::OrderedFloat;
use purecheck::laws;
use purecheck::prelude::*;
use roaring::RoaringBitmap;
use unicase::UniCase;

macro_rules! law {
    ($law:ident, ($($argument:ident: $type:ty),*), $example:tt) => {
        #[meta]
        fn $law($($argument: $type),*) -> bool {
            real_bugs::$law($($argument),*)
        }
    };
}
real_bugs::for_each_law!(law);

#[meta(within = (any::<i32>(), range(1..)).map(|(n, d)| Ratio::new_raw(n, d)))]
impl laws::HashLaws for Ratio<i32> {}

#[meta(within = any::<String>().map(UniCase::new))]
impl laws::OrdLaws for UniCase<String> {}

#[meta(within = any::<f64>().map(OrderedFloat))]
impl laws::OrdLaws for OrderedFloat<f64> {}

type Padded = PadUsing<std::vec::IntoIter<usize>, fn(usize) -> usize>;

fn padded((items, least): (Vec<usize>, u8)) -> Padded {
    items.into_iter().pad_using(least.into(), |position| position)
}

#[meta(within = any().map(padded))]
impl laws::DoubleEndedIteratorLaws for Padded {}

#[meta(within = any::<i64>().map(time::Duration::nanoseconds))]
impl laws::SerdeLaws for time::Duration {}

#[derive(Debug, Sample)]
enum Command {
    InsertRange(u16, u8),
    RemoveSmallest(u16),
}

#[meta(confidence = 2000)]
fn roaring_is_a_set() -> impl Checkable {
    model(
        <(BTreeSet<u32>, RoaringBitmap)>::default,
        |_| any(),
        |set, bitmap, command| {
            match command {
                Command::InsertRange(start, length) => {
                    let range = u32::from(start)..u32::from(start) + u32::from(length);
                    set.extend(range.clone());
                    bitmap.insert_range(range);
                }
                Command::RemoveSmallest(count) => {
                    *set = set.iter().copied().skip(count.into()).collect();
                    bitmap.remove_smallest(count.into());
                }
            }
            assert_eq!((bitmap.len(), bitmap.min()), (set.len() as u64, set.first().copied()));
        },
    )
}

purecheck::main!();
