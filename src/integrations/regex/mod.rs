//! Text and bytes that match a regular expression.

mod matcher;
mod pattern;

use std::cell::RefCell;
use std::collections::HashMap;

use purecheck_core::internal::{Spelled, broken, spelled};

use crate::{Boxed, Draw, Generator, Source, from_fn};
use pattern::Pattern;

type Compiled<T> = HashMap<String, Boxed<'static, T>>;

/// The cache is cleared at this size, since a law may generate its patterns.
const MOST_PATTERNS: usize = 64;

// Patterns are cached, because `#[within]` builds its generator again for each case.
thread_local! {
    static TEXTS: RefCell<Compiled<String>> = RefCell::default();
    static BYTES: RefCell<Compiled<Vec<u8>>> = RefCell::default();
}

/// The strings that match the whole of `pattern`. Needs the feature `regex`.
///
/// The syntax is that of the `regex` crate. `^` and `$` may stand at the ends. Any other
/// assertion, such as `\b`, makes the law `Unstated`, as does a malformed pattern.
///
/// ```
/// use purecheck::prelude::*;
///
/// #[meta]
/// fn digits_parse(#[within(matching("-?[0-9]{1,9}"))] text: &str) -> bool {
///     text.parse::<i32>().is_ok()
/// }
/// # fn main() { purecheck::__private::doctest(module_path!(), 1) }
/// ```
pub fn matching(pattern: &str) -> Boxed<'static, String> {
    TEXTS.with_borrow_mut(|compiled| compile(compiled, pattern))
}

/// The bytes that match the whole of `pattern`. Needs the feature `regex`.
///
/// It is [`matching`] with the syntax of `regex::bytes`. After `(?s-u)`, a `.` is any byte and
/// `\xFF` is that byte. Without `-u`, they are characters in UTF-8.
///
/// ```
/// use purecheck::prelude::*;
///
/// #[meta]
/// fn has_a_header(#[within(matching_bytes(r"(?s-u)\x89PNG.{4,}"))] file: &[u8]) -> bool {
///     file[0] == 0x89 && file.len() >= 8
/// }
/// # fn main() { purecheck::__private::doctest(module_path!(), 1) }
/// ```
pub fn matching_bytes(pattern: &str) -> Boxed<'static, Vec<u8>> {
    BYTES.with_borrow_mut(|compiled| compile(compiled, pattern))
}

fn compile<T: Spelled + 'static>(compiled: &mut Compiled<T>, text: &str) -> Boxed<'static, T> {
    if let Some(generator) = compiled.get(text) {
        return generator.clone();
    }
    let generator = match Pattern::parse(text, T::IS_TEXT) {
        Ok(pattern) => {
            let whole = |bytes| T::from_contents(bytes).expect("a pattern of text gives UTF-8");
            Matches { values: pattern.generator().map(whole).boxed(), pattern }.boxed()
        }
        Err(error) => {
            let reason = format!("the pattern {text:?} cannot be used: {error}");
            from_fn(move |source| Err(broken(source, reason.clone()))).boxed()
        }
    };
    if compiled.len() == MOST_PATTERNS {
        compiled.clear();
    }
    compiled.insert(text.into(), generator.clone());
    generator
}

/// Generates the matches of a pattern, and can also parse a given text back into its choices.
struct Matches<T> {
    pattern: Pattern,
    values: Boxed<'static, T>,
}

impl<T: Spelled> Generator for Matches<T> {
    type Value = T;

    fn draw(&self, source: &mut Source) -> Draw<T> {
        let parse = |it: &T, is_exact| matcher::script(&self.pattern, it.contents(), is_exact);
        spelled(source, &parse, &|source| self.values.draw(source))
    }

    fn choices_name(&self) -> &'static str {
        self.values.choices_name()
    }
}
