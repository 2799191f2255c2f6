//! The contract of `std::hash`.

use std::hash::{DefaultHasher, Hash, Hasher};

use crate::{assume, theory};

/// The contract of [`Hash`].
///
/// ```
/// use std::hash::{Hash, Hasher};
///
/// use purecheck::laws;
/// use purecheck::prelude::*;
///
/// #[derive(Debug, Sample)]
/// struct Parity(u8);
///
/// impl PartialEq for Parity {
///     fn eq(&self, other: &Self) -> bool {
///         self.0 % 2 == other.0 % 2
///     }
/// }
///
/// // A derived `Hash` would break the contract.
/// impl Hash for Parity {
///     fn hash<H: Hasher>(&self, hasher: &mut H) {
///         hasher.write_u8(self.0 % 2);
///     }
/// }
///
/// #[meta(confidence = 100)]
/// impl laws::HashLaws for Parity {}
/// # fn main() { purecheck::__private::doctest(module_path!(), 2) }
/// ```
#[theory]
pub trait HashLaws: Hash + PartialEq {
    /// Equal values make the same calls of a hasher, so they hash alike with every hasher.
    fn equal_values_hash_alike(a: Self, b: Self) -> bool {
        // As an assumption, this steers the search to pairs that are equal but built differently.
        assume!(a == b);
        hasher_input(&a) == hasher_input(&b)
    }

    /// `hash_slice` makes the same calls when an element gives way to an equal one.
    fn equal_slices_hash_alike(a: Self, b: Self, around: (Option<Self>, Option<Self>)) -> bool {
        assume!(a == b);
        let (before, after) = around;
        let at = usize::from(before.is_some());
        let mut slice: Vec<_> = [before, Some(a), after].into_iter().flatten().collect();
        let hasher_input_with_a = recorded(|hasher| Self::hash_slice(&slice, hasher));
        slice[at] = b;
        let hasher_input_with_b = recorded(|hasher| Self::hash_slice(&slice, hasher));
        hasher_input_with_a == hasher_input_with_b
    }
}

/// [`HashLaws`], and the freedom from prefix collisions that [`Hash`] recommends.
///
/// Without that, `("ab", "c")` may collide with `("a", "bc")` under every seed.
///
/// ```
/// use purecheck::laws;
/// use purecheck::prelude::*;
///
/// #[derive(Debug, PartialEq, Eq, Hash, Sample)]
/// struct Name(String, String);
///
/// #[meta(confidence = 100)]
/// impl laws::PrefixFreeHashLaws for Name {}
/// # fn main() { purecheck::__private::doctest(module_path!(), 3) }
/// ```
#[theory(includes(HashLaws))]
pub trait PrefixFreeHashLaws: Hash + Eq {
    /// The bytes that one value writes do not start with those of an unequal one.
    fn prefix_free(a: Self, b: Self) -> bool {
        // Bytes, not calls, since a hasher is free to join adjacent writes.
        let bytes = |value: &Self| hasher_input(value).into_iter().flat_map(|(_, bytes)| bytes);
        a == b || bytes(&a).zip(bytes(&b)).any(|(a, b)| a != b)
    }
}

/// A method of [`Hasher`], and its argument.
type Call = (&'static str, Vec<u8>);

/// The calls that `hash` makes. Reports show this name, so it must make sense to a user.
pub(super) fn hasher_input(value: &(impl Hash + ?Sized)) -> Vec<Call> {
    recorded(|hasher| value.hash(hasher))
}

fn recorded(hash: impl FnOnce(&mut Recorder)) -> Vec<Call> {
    let mut recorder = Recorder(Vec::new());
    hash(&mut recorder);
    recorder.0
}

/// Keeps the calls apart. Any real hasher confuses some that another does not.
struct Recorder(Vec<Call>);

macro_rules! record {
    ($($method:ident: $type:ty),*) => {$(
        fn $method(&mut self, number: $type) {
            self.0.push((stringify!($method), number.to_ne_bytes().into()));
        }
    )*};
}

impl Hasher for Recorder {
    fn finish(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.0.hash(&mut hasher);
        hasher.finish()
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0.push(("write", bytes.into()));
    }

    record!(write_u8: u8, write_u16: u16, write_u32: u32, write_u64: u64, write_u128: u128);
    record!(write_i8: i8, write_i16: i16, write_i32: i32, write_i64: i64, write_i128: i128);
    record!(write_usize: usize, write_isize: isize);
}
