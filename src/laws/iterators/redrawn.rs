//! Subjects that cannot be cloned, and are drawn again instead.

use std::fmt::{self, Debug};

use purecheck_core::internal::Redraw;

use crate::{Boxed, Draw, Generator, Source};

/// A subject of a theory that can be made any number of times, from the same choices.
///
/// A law that takes `Redrawn<Self>` in place of `Self` needs neither `Clone` nor `Debug` of it.
///
/// ```
/// use std::io::{Cursor, Read};
///
/// use purecheck::laws::Redrawn;
/// use purecheck::prelude::*;
///
/// #[theory]
/// trait ReadLaws: Read {
///     fn bytes_agree(reader: Redrawn<Self>) -> std::io::Result<()> {
///         let mut all = Vec::new();
///         reader.fresh().read_to_end(&mut all)?;
///         assert_eq!(reader.fresh().bytes().count(), all.len());
///         Ok(())
///     }
/// }
///
/// #[meta(within = any::<Vec<u8>>().map(Cursor::new), confidence = 100)]
/// impl ReadLaws for Cursor<Vec<u8>> {}
/// # fn main() { purecheck::__private::doctest(module_path!(), 1) }
/// ```
pub struct Redrawn<T> {
    make: Box<dyn Fn() -> Draw<T>>,
}

impl<T> Redrawn<T> {
    /// Makes the subject anew. See [`Redrawn`] for an example.
    ///
    /// # Panics
    /// If its generator depends on more than its choices, and now gives no value.
    pub fn fresh(&self) -> T {
        (self.make)().expect("the generator is not pure: it refused choices that it took before")
    }
}

/// It shows nothing that the subject does, since a saved case must still match once a bug is fixed.
impl<T> Debug for Redrawn<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // An ellipsis has the report say what the subject was made from.
        f.write_str("Redrawn(..)")
    }
}

/// The generator of an argument `Redrawn<Self>`.
pub fn redrawn<T: 'static>(subjects: &Boxed<'static, T>) -> impl Generator<Value = Redrawn<T>> {
    Redrawing(subjects)
}

struct Redrawing<'a, T>(&'a Boxed<'static, T>);

impl<T: 'static> Generator for Redrawing<'_, T> {
    type Value = Redrawn<T>;

    fn draw(&self, source: &mut Source) -> Draw<Redrawn<T>> {
        let subjects = self.0.clone();
        let choices = Redraw::record(source, &|source| source.draw(&subjects).map(drop))?;
        Ok(Redrawn { make: Box::new(move || choices.source().draw(&subjects)) })
    }
}
