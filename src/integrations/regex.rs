//! Strings that match a regular expression.

use std::cell::RefCell;
use std::collections::HashMap;

use purecheck_core::internal::broken;
use regex_syntax::hir::{Class, Hir, HirKind, Look};

use crate::{Boxed, Generator, any, from_fn, just, one_of, range, vec_of};

type Strings = Boxed<'static, String>;

/// Compiled patterns are forgotten when there are more, as may be if they are generated too.
const MOST_PATTERNS: usize = 64;

thread_local! {
    /// `#[within]` makes its generator again for each case.
    static COMPILED: RefCell<HashMap<String, Strings>> = RefCell::default();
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
    COMPILED.with_borrow_mut(|compiled| {
        if let Some(text) = compiled.get(pattern) {
            return text.clone();
        }
        let parsed = regex_syntax::parse(pattern).map_err(|error| error.to_string());
        let text = parsed.and_then(|hir| compile(&hir, true, true)).unwrap_or_else(|error| {
            let reason = format!("the pattern {pattern:?} cannot be used: {error}");
            from_fn(move |source| Err(broken(source, reason.clone()))).boxed()
        });
        if compiled.len() == MOST_PATTERNS {
            compiled.clear();
        }
        compiled.insert(pattern.into(), text.clone());
        text
    })
}

/// `is_first` and `is_last` say whether nothing can stand before or after this part.
fn compile(hir: &Hir, is_first: bool, is_last: bool) -> Result<Strings, String> {
    Ok(match hir.kind() {
        HirKind::Empty => just(String::new()).boxed(),
        HirKind::Literal(literal) => just(String::from_utf8_lossy(&literal.0).into_owned()).boxed(),
        HirKind::Look(Look::Start | Look::StartLF | Look::StartCRLF) if is_first => {
            just(String::new()).boxed()
        }
        HirKind::Look(Look::End | Look::EndLF | Look::EndCRLF) if is_last => {
            just(String::new()).boxed()
        }
        HirKind::Look(_) => {
            return Err("the only assertions are `^` at the start and `$` at the end".into());
        }
        HirKind::Class(Class::Unicode(class)) => {
            characters(class.iter().map(|it| (it.start(), it.end())).collect())?
        }
        HirKind::Class(Class::Bytes(class)) => {
            characters(class.iter().map(|it| (it.start().into(), it.end().into())).collect())?
        }
        HirKind::Capture(capture) => compile(&capture.sub, is_first, is_last)?,
        HirKind::Repetition(repetition) => {
            let once = repetition.max == Some(1);
            let part = compile(&repetition.sub, is_first && once, is_last && once)?;
            let counts =
                repetition.min as usize..=repetition.max.map_or(usize::MAX, |most| most as usize);
            vec_of(part, counts).map(|parts| parts.concat()).boxed()
        }
        HirKind::Alternation(parts) => {
            let parts = parts.iter().map(|part| compile(part, is_first, is_last));
            one_of(parts.collect::<Result<Vec<_>, _>>()?).boxed()
        }
        HirKind::Concat(parts) => {
            let last = parts.len() - 1;
            let parts = parts
                .iter()
                .enumerate()
                .map(|(at, it)| compile(it, is_first && at == 0, is_last && at == last));
            let parts = parts.collect::<Result<Vec<_>, _>>()?;
            from_fn(move |source| parts.iter().map(|part| source.draw(part)).collect()).boxed()
        }
    })
}

fn characters(ranges: Vec<(char, char)>) -> Result<Strings, String> {
    let count: u32 = ranges.iter().map(|&(start, end)| u32::from(end) - u32::from(start) + 1).sum();
    if count == 0 {
        return Err("one of its classes is empty".into());
    }
    let each = one_of(ranges.iter().map(|&(start, end)| range(start..=end)).collect::<Vec<_>>());
    if count < 1 << 19 {
        return Ok(each.map(String::from).boxed());
    }
    // A class such as `.` gets the default characters, which know where text code breaks.
    let outside = move |it: char| !ranges.iter().any(|&(start, end)| (start..=end).contains(&it));
    let class = from_fn(move |source| match source.draw(&any::<char>())? {
        character if outside(character) => source.draw(&each),
        character => Ok(character),
    });
    Ok(class.map(String::from).boxed())
}
