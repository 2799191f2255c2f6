//! Generators behind a pointer, and those that contain themselves.

use std::rc::{Rc, Weak};

use super::{Generator, IntoGenerator};
use crate::source::{Draw, Source, broken};

/// A generator of `T` whose type is hidden. Clones share it. See [`Generator::boxed`].
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Boxed, Generator, one_of, range};
///
/// fn digits(is_hex: bool) -> Boxed<'static, char> {
///     if is_hex { one_of(('0'..='9', 'a'..='f')).boxed() } else { range('0'..='9').boxed() }
/// }
///
/// assert_eq!(digits(true).generate(100).len(), 16);
/// ```
pub struct Boxed<'a, T>(pub(super) Rc<dyn Generator<Value = T> + 'a>);

impl<T> Clone for Boxed<'_, T> {
    fn clone(&self) -> Self {
        Self(Rc::clone(&self.0))
    }
}

impl<T> Generator for Boxed<'_, T> {
    type Value = T;

    fn draw(&self, source: &mut Source) -> Draw<T> {
        self.0.draw(source)
    }

    fn draw_many(&self, source: &mut Source, count: usize) -> Draw<Vec<T>> {
        self.0.draw_many(source, count)
    }

    fn choices_name(&self) -> &'static str {
        self.0.choices_name()
    }
}

struct Node<'a, T> {
    leaf: Boxed<'a, T>,
    branch: Boxed<'a, T>,
}

impl<T> Generator for Node<'_, T> {
    type Value = T;

    fn draw(&self, source: &mut Source) -> Draw<T> {
        if source.branches() { self.branch.draw(source) } else { self.leaf.draw(source) }
    }
}

/// Values that are a `leaf`, or a `branch` made of smaller such values.
///
/// `#[derive(Sample)]` handles recursive types by itself. This is for those that it cannot build.
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Generator, range, recursive};
///
/// let sums = recursive(range(0..10).map(|n| n.to_string()), |sum| {
///     (sum.clone(), sum).map(|(a, b)| format!("({a}+{b})"))
/// });
/// assert!(sums.generate(100).contains(&"(0+(0+0))".to_string()));
/// ```
pub fn recursive<'a, T: 'a, L, B>(leaf: L, branch: impl FnOnce(Boxed<'a, T>) -> B) -> Boxed<'a, T>
where
    L: IntoGenerator<Value = T, Generator: 'a>,
    B: Generator<Value = T> + 'a,
{
    let node = Rc::new_cyclic(|node: &Weak<Node<'a, T>>| {
        let node = Weak::clone(node);
        let smaller = super::from_fn(move |source| match node.upgrade() {
            Some(node) => source.draw(&*node),
            None => Err(broken(source, "it is used outside its `recursive`".into())),
        });
        Node { leaf: leaf.into_generator().boxed(), branch: branch(smaller.boxed()).boxed() }
    });
    super::from_fn(move |source| source.draw(&*node)).boxed()
}
