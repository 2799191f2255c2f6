//! The items that the attributes register, and the obligations that they give rise to.

mod index;
mod item;
mod law;
mod obligation;
pub(crate) mod statement;
mod witnesses;

pub(crate) use index::{items_of_test, order, sort};
#[cfg(feature = "linkme")]
pub use item::ITEMS;
pub use item::{Item, ItemKind};
pub(crate) use item::{items, obligations};
pub use law::{Law, Location, Settings};
pub(crate) use law::{crate_of, relative};
pub use obligation::Laws;
pub(crate) use obligation::Obligation;
pub use witnesses::{complete, sound};
