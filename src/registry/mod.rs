//! The items that the attributes register, and the obligations that they give rise to.

mod obligation;
pub(crate) mod statement;
mod witnesses;

use purecheck_core::internal::Hint;

pub use obligation::Laws;
pub(crate) use obligation::{Obligation, obligations};
use statement::Statement;
pub use witnesses::{complete, sound};

/// Where an item is, and what its docs say.
#[derive(Clone, Copy)]
pub struct Site {
    pub module: &'static str,
    pub name: &'static str,
    pub file: &'static str,
    pub line: u32,
    pub column: usize,
    pub summary: &'static str,
}

/// The options of a law. Those that it leaves open come from the flags and the environment.
#[derive(Clone, Copy)]
pub struct Settings {
    pub confidence: Option<u64>,
    pub seed: Option<u64>,
    /// In seconds.
    pub timeout: Option<f64>,
    pub refuted: bool,
    /// The reason, which may be empty.
    pub ignored: Option<&'static str>,
}

impl Settings {
    pub const OPEN: Self =
        Self { confidence: None, seed: None, timeout: None, refuted: false, ignored: None };
}

pub struct Item {
    pub site: Site,
    pub role: Role,
}

pub enum Role {
    Law {
        settings: Settings,
        hints: &'static [Hint],
        statement: Statement,
    },
    /// Of a theory. The built-in harness runs all its laws as the one `test`.
    Instance {
        test: &'static str,
        settings: Settings,
        list: fn(&mut Laws),
    },
    Tactic {
        transcendent: bool,
    },
    Axiom,
    Theory,
    Witness,
}

/// The first segment of a path.
pub(crate) fn crate_of(path: &str) -> &str {
    path.split_once("::").map_or(path, |(first, _)| first)
}

/// `name` in `module`, as the tests of the crate `own` call it.
pub(crate) fn relative(module: &str, name: &str, own: &str) -> String {
    match module.strip_prefix(own) {
        Some("") => name.into(),
        Some(rest) if rest.starts_with("::") => format!("{}::{name}", &rest[2..]),
        _ => format!("{module}::{name}"),
    }
}

#[cfg(not(feature = "linkme"))]
mod backend {
    inventory::collect!(super::Item);

    /// The items of all linked crates, in no order.
    pub(crate) fn items() -> impl Iterator<Item = &'static super::Item> {
        inventory::iter::<super::Item>.into_iter()
    }

    #[doc(hidden)]
    #[macro_export]
    macro_rules! __register {
        ($item:expr) => {
            $crate::__private::inventory::submit!($item);
        };
    }
}

#[cfg(feature = "linkme")]
mod backend {
    // The linker knows the slice by its name, so two versions of this crate need two names.
    purecheck_macros::versioned! {
        #[linkme::distributed_slice]
        pub static PURECHECK_ITEMS: [super::Item];
        pub use PURECHECK_ITEMS as ITEMS;
    }

    /// The items of all linked crates, in no order.
    pub(crate) fn items() -> impl Iterator<Item = &'static super::Item> {
        ITEMS.iter()
    }

    #[doc(hidden)]
    #[macro_export]
    macro_rules! __register {
        ($item:expr) => {
            const _: () = {
                #[$crate::__private::linkme::distributed_slice($crate::__private::ITEMS)]
                #[linkme(crate = $crate::__private::linkme)]
                static ITEM: $crate::__private::Item = $item;
            };
        };
    }
}

#[cfg(feature = "linkme")]
pub use backend::ITEMS;
pub(crate) use backend::items;
