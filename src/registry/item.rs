//! What the attributes register, and where it is collected.

use std::sync::Arc;

use purecheck_core::internal::Hint;

use super::law::{Law, Location, Settings, relative};
use super::obligation::{Laws, Obligation};
use super::statement::Statement;

pub struct Item {
    pub location: Location,
    pub kind: ItemKind,
}

pub enum ItemKind {
    Law {
        settings: Settings,
        hints: &'static [Hint],
        statement: Statement,
    },
    /// An instance of a theory. The built-in harness runs all its laws as the one `test`.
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

/// The obligations of these items, named as the tests of the crate `own` name them.
pub(crate) fn obligations(items: &[&'static Item], own: &str) -> Vec<Obligation> {
    let mut all = Vec::new();
    for item in items {
        all.append(&mut obligations_of(item, own));
    }
    all
}

fn obligations_of(item: &'static Item, own: &str) -> Vec<Obligation> {
    let location = item.location;
    let name = relative(location.module, location.name, own);
    match item.kind {
        ItemKind::Law { settings, hints, ref statement } => {
            let path = format!("{}::{}", location.module, location.name);
            let law = Law::new(name.clone(), path, name, location, settings);
            vec![Obligation::new(law, location, hints, Arc::new(|| statement.check()))]
        }
        ItemKind::Instance { test, settings, list } => {
            Laws::gather(name, relative(location.module, test, own), location, settings, list)
        }
        ItemKind::Tactic { .. } | ItemKind::Axiom | ItemKind::Theory | ItemKind::Witness => {
            Vec::new()
        }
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
