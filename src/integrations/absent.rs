//! Stand-ins for the generators whose features are off. To call one is an error that names the feature.
//!
//! In the prelude they would clash with a user's own functions, so only `__or_absent!` finds them.

macro_rules! stand_ins {
    ($($feature:literal, $message:literal, $bound:ident { $($function:item)* })*) => {$(
        #[cfg(not(feature = $feature))]
        #[diagnostic::on_unimplemented(message = $message, label = "this needs the feature")]
        pub trait $bound {}

        $(#[cfg(not(feature = $feature))] $function)*
    )*};
}

stand_ins! {
    "arbitrary", "enable purecheck's feature `arbitrary` in Cargo.toml", NeedsArbitrary {
        pub fn from_arbitrary<T: NeedsArbitrary>() -> crate::Boxed<'static, T> {
            unreachable!()
        }
    }
    "proptest", "enable purecheck's feature `proptest` in Cargo.toml", NeedsProptest {
        pub fn from_strategy<T>(_: impl NeedsProptest) -> crate::Boxed<'static, T> {
            unreachable!()
        }
    }
    "regex", "enable purecheck's feature `regex` in Cargo.toml", NeedsRegex {
        pub fn matching(_: impl NeedsRegex) -> crate::Boxed<'static, String> {
            unreachable!()
        }
        pub fn matching_bytes(_: impl NeedsRegex) -> crate::Boxed<'static, Vec<u8>> {
            unreachable!()
        }
    }
}
