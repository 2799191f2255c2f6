//! Stand-ins for the generators whose features are off. No call of one compiles.
//!
//! In the prelude they would clash with a user's own functions. So each is in a module whose name
//! is the remedy, which the compiler offers to import when it does not find the function.

macro_rules! stand_ins {
    ($($feature:literal, $module:ident, $message:literal { $($function:item)* })*) => {$(
        #[cfg(not(any(doc, feature = $feature)))]
        pub mod $module {
            #[diagnostic::on_unimplemented(message = $message, label = "this needs the feature")]
            pub trait Absent {}

            $($function)*
        }
    )*};
}

stand_ins! {
    "arbitrary", needs_the_feature_arbitrary, "enable purecheck's feature `arbitrary` in Cargo.toml" {
        pub fn from_arbitrary<T: Absent>() -> crate::Boxed<'static, T> {
            unreachable!()
        }
    }
    "proptest", needs_the_feature_proptest, "enable purecheck's feature `proptest` in Cargo.toml" {
        pub fn from_strategy<T>(_: impl Absent) -> crate::Boxed<'static, T> {
            unreachable!()
        }
    }
    "regex", needs_the_feature_regex, "enable purecheck's feature `regex` in Cargo.toml" {
        pub fn matching(_: impl Absent) -> crate::Boxed<'static, String> {
            unreachable!()
        }
        pub fn matching_bytes(_: impl Absent) -> crate::Boxed<'static, Vec<u8>> {
            unreachable!()
        }
    }
}
