//! Tuples, arrays and `Vec`s of generators, which draw from each in turn.

use std::any::type_name;

use super::{Generator, for_tuples};
use crate::source::{Draw, Site, Source};

/// A generator, or a bare range that stands among others.
///
/// A tuple, array or `Vec` of these is a [`Generator`].
/// Use it as a bound. Its hidden items may change, so do not implement it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither a generator nor a range",
    note = "make a generator with `range`, `any`, `elements`, `just` or `from_fn`"
)]
pub trait Part {
    /// The type of the values.
    type Value;

    /// Draws the part. A bare range has no site of its own, so it uses `site`.
    #[doc(hidden)]
    fn draw_part(&self, source: &mut Source, site: impl FnOnce() -> Site) -> Draw<Self::Value>;
}

#[diagnostic::do_not_recommend]
impl<G: Generator> Part for G {
    type Value = G::Value;

    #[inline(always)]
    fn draw_part(&self, source: &mut Source, _: impl FnOnce() -> Site) -> Draw<G::Value> {
        source.draw(self)
    }
}

macro_rules! tuple_generator {
    ($($name:ident $field:tt)*) => {
        impl<$($name: Part),*> Generator for ($($name,)*) {
            type Value = ($($name::Value,)*);

            fn draw(&self, source: &mut Source) -> Draw<Self::Value> {
                let site = |at: usize| Site::within(type_name::<Self>()).part(at);
                source.tuple(const { [$($field),*].len() });
                Ok(($(self.$field.draw_part(source, || site($field))?,)*))
            }
        }
    };
}
for_tuples!(tuple_generator);

fn draw_all<P: Part>(source: &mut Source, parts: &[P]) -> Draw<Vec<P::Value>> {
    let site = || Site::within(type_name::<[P]>());
    parts.iter().map(|part| part.draw_part(source, site)).collect()
}

#[diagnostic::do_not_recommend]
impl<P: Part> Generator for Vec<P> {
    type Value = Vec<P::Value>;

    fn draw(&self, source: &mut Source) -> Draw<Self::Value> {
        draw_all(source, self)
    }
}

#[diagnostic::do_not_recommend]
impl<P: Part, const N: usize> Generator for [P; N] {
    type Value = [P::Value; N];

    fn draw(&self, source: &mut Source) -> Draw<Self::Value> {
        let values = draw_all(source, self)?.try_into();
        Ok(values.unwrap_or_else(|_| unreachable!("each part gives one value")))
    }
}
