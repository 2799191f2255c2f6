//! The declarative macros.

/// Discards the case unless `condition` holds, by returning from the law or quantified closure.
///
/// Discarded cases count towards the confidence. If many are discarded, the search mutates the accepted
/// ones to get more. A law with no accepted case is `Vacuous`. On any thread but the law's own, a
/// failing assumption panics. A reason may follow the condition, for the reader of the law.
///
/// ```
/// use purecheck::prelude::*;
///
/// #[meta]
/// fn division_shrinks(a: u32, b: u32) -> bool {
///     assume!(b > 0);
///     a / b <= a
/// }
/// # fn main() { purecheck::__private::doctest(module_path!(), 1) }
/// ```
#[macro_export]
macro_rules! assume {
    ($condition:expr $(,)?) => {
        if !::core::convert::identity::<bool>($condition) {
            return $crate::__private::discarded();
        }
    };
    ($condition:expr, $($reason:tt)+) => {{
        if false {
            let _ = ::core::format_args!($($reason)+);
        }
        $crate::assume!($condition)
    }};
}

/// Counts the case under a name, for the report: `label!("empty", xs.is_empty())`.
///
/// Without a condition, `label!(name)` counts every case that reaches it. The report gives each name's
/// share of the accepted cases, and also lists a literal name that no case reached.
///
/// ```
/// use purecheck::prelude::*;
///
/// let law = foreach(|n: u8| label!("even", n % 2 == 0));
/// assert_eq!(law.check().report(256).labels()[0].count, 128);
/// ```
#[macro_export]
macro_rules! label {
    ($name:expr $(,)?) => {
        $crate::label!($name, true)
    };
    ($name:expr, $condition:expr $(,)?) => {
        $crate::__private::mark(
            ::core::convert::AsRef::<str>::as_ref(&$name),
            $condition,
            ::core::option::Option::None,
        )
    };
}

/// Counts the case as [`label!`] does, and makes the law `Vacuous` if less than `share` of its accepted
/// cases meet the condition.
///
/// ```
/// use purecheck::prelude::*;
///
/// let law = foreach(|n: u8| cover!("small", n < 16, 0.25));
/// assert_eq!(law.check().report(256).verdict(), Verdict::Vacuous);
/// ```
#[macro_export]
macro_rules! cover {
    ($name:expr, $condition:expr, $share:expr $(,)?) => {
        $crate::__private::mark(
            ::core::convert::AsRef::<str>::as_ref(&$name),
            $condition,
            ::core::option::Option::Some($share),
        )
    };
}

/// Steers the search towards the cases in which a number or `Duration` is highest.
///
/// Most later cases are small edits of the best so far. Each use has a best case of its own, and a
/// passing law notes its highest score. To minimize, negate the score. NaN is the lowest.
///
/// ```
/// use purecheck::prelude::*;
///
/// let law = foreach(|(x, y): (i32, i32)| {
///     let distance = x.abs_diff(1_234_567).saturating_add(y.abs_diff(-7_654_321));
///     maximize!(-f64::from(distance));
///     distance > 10
/// });
/// assert_eq!(law.check().report(10_000).verdict(), Verdict::Falsified);
/// ```
#[macro_export]
macro_rules! maximize {
    ($score:expr $(,)?) => {
        $crate::__private::score($crate::__private::Score::value($score))
    };
}

/// The `main` of a test target with `harness = false`: runs its laws in supervised processes.
///
/// `main!(a, b)` also runs the laws of the crates `a` and `b`. For a dependency that is renamed in
/// `Cargo.toml`, write `main!(new_name = its_own_name)`. Pass `--help` to the target for its flags.
///
/// A plain `#[test]` in such a target is dropped by the compiler, and never runs.
///
/// ```standalone_crate
/// #[purecheck::meta]
/// fn zero_is_even() -> bool {
///     0_u8.is_multiple_of(2)
/// }
///
/// purecheck::main!();
/// # assert_eq!(main(), std::process::ExitCode::SUCCESS);
/// ```
#[macro_export]
macro_rules! main {
    ($($name:ident $(= $own_name:ident)?),* $(,)?) => {
        $(
            #[allow(unused_extern_crates, unused_imports)]
            extern crate $name as _;
        )*

        #[allow(dead_code)]
        fn main() -> $crate::__private::ExitCode {
            let crates = [$([$(::core::stringify!($own_name),)? ::core::stringify!($name)][0]),*];
            let build = { use $crate::__private::purecheck; $crate::__private::this_build!() };
            $crate::__private::main(::core::module_path!(), ::core::file!(), build, &crates)
        }

        // The built-in harness ignores `main`, and would pass without the other crates' laws.
        $(
            #[::core::prelude::v1::test]
            fn $name() {
                ::core::panic!("`purecheck::main!` needs `harness = false` for this target in Cargo.toml");
            }
        )*
    };
}

#[cfg(feature = "tokio")]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_tokio {
    ($check:expr) => {
        $check
    };
}

#[cfg(not(feature = "tokio"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_tokio {
    ($check:expr) => {
        ::core::compile_error!("enable purecheck's feature `tokio` in Cargo.toml")
    };
}

#[cfg(feature = "arbitrary")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_arbitrary {
    ($with:expr, $without:expr) => {
        $with
    };
}

#[cfg(not(feature = "arbitrary"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_arbitrary {
    ($with:expr, $without:expr) => {
        $without
    };
}

// These name a function of the caller's. If there is none, the error has the macro's name in it.

#[doc(hidden)]
#[macro_export]
macro_rules! __needs_the_feature_arbitrary {
    (from_arbitrary) => {
        from_arbitrary
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __needs_the_feature_proptest {
    (from_strategy) => {
        from_strategy
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __needs_the_feature_regex {
    (matching) => {
        matching
    };
    (matching_bytes) => {
        matching_bytes
    };
}
