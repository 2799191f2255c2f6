//! Gives the theories that know only `next` the states that `next_back` reaches.

#![allow(
    missing_debug_implementations,
    unnameable_types,
    reason = "only generated code holds these types"
)]

use std::ops::Deref;

use crate::{Boxed, Generator, range};

/// The most items that are taken from the back.
const MOST_TAKEN: u8 = 8;

/// The subjects of an instance. Method lookup finds its own `worn` if they have two ends, and else
/// that of [`OneEnd`].
pub struct Ends<T: 'static>(OneEnd<T>);

/// See [`Ends`].
pub struct OneEnd<T: 'static>(Boxed<'static, T>);

/// Takes the subjects of an instance.
pub fn ends<T>(subjects: Boxed<'static, T>) -> Ends<T> {
    Ends(OneEnd(subjects))
}

impl<T: DoubleEndedIterator + Clone> Ends<T> {
    /// The subjects, some with a few items gone from the back.
    pub fn worn(&self) -> Boxed<'static, T> {
        let wear = |(mut iterator, most): (T, u8)| {
            // Past its end, an iterator that is not fused may do anything.
            for _ in iterator.clone().rev().take(most.into()) {
                iterator.next_back();
            }
            iterator
        };
        (self.0.worn(), range(0..=MOST_TAKEN)).map(wear).boxed()
    }
}

impl<T> Deref for Ends<T> {
    type Target = OneEnd<T>;

    fn deref(&self) -> &OneEnd<T> {
        &self.0
    }
}

impl<T> OneEnd<T> {
    /// The subjects as they are.
    pub fn worn(&self) -> Boxed<'static, T> {
        self.0.clone()
    }
}
