//! Shortens a long value by folding its runs, so that the part which differs is seen.

use std::fmt::Write;

use purecheck_core::internal::grouped;

/// A shorter value is shown as it is.
const LONG: usize = 300;
/// The most bytes in what is repeated.
const LONGEST_UNIT: usize = 40;
const LEAST_ELEMENTS: usize = 8;
const LEAST_CHARACTERS: usize = 32;

/// Writes a run of elements or characters as `<1,724 times 0>`.
pub(super) fn folded(value: &str) -> String {
    let (mut text, mut rest) = (String::new(), value);
    if value.len() <= LONG {
        return value.into();
    }
    while let Some(first) = rest.chars().next() {
        let starts_element = text.ends_with(['[', '{', '(', ' ']);
        let ends =
            rest.bytes().take(LONGEST_UNIT).enumerate().filter(|it| starts_element && it.1 == b' ');
        let elements = ends.map(|(at, _)| &rest[..=at]).filter(|unit| unit.ends_with(", "));
        // An escape is one character.
        let length = match rest.as_bytes() {
            [b'\\', b'u', ..] => {
                rest.bytes().take(LONGEST_UNIT).position(|it| it == b'}').map_or(1, |at| at + 1)
            }
            [b'\\', next, ..] if next.is_ascii() => 2,
            _ => first.len_utf8(),
        };
        let units = elements
            .map(|unit| (unit, LEAST_ELEMENTS))
            .chain([(&rest[..length], LEAST_CHARACTERS)]);
        let count = |unit: &str| {
            rest.as_bytes().chunks(unit.len()).take_while(|it| *it == unit.as_bytes()).count()
        };
        match units
            .map(|(unit, least)| (unit, count(unit), least))
            .find(|(_, count, least)| count >= least)
        {
            Some((unit, count, _)) => {
                let (element, comma) = unit.strip_suffix(", ").map_or((unit, ""), |it| (it, ", "));
                let _ = write!(text, "<{} times {element}>{comma}", grouped(count as u64));
                rest = &rest[count * unit.len()..];
            }
            None => {
                text += &rest[..length];
                rest = &rest[length..];
            }
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::folded;

    #[test]
    fn runs_are_folded_and_the_rest_is_kept() {
        let mut page = [0; 4096];
        page[1724] = 200;
        assert_eq!(folded(&format!("{page:?}")), "[<1,724 times 0>, 200, <2,370 times 0>, 0]");
        assert_eq!(folded(&format!("{:?}", [(1, 'é'); 99])), "[<98 times (1, 'é')>, (1, 'é')]");
        assert_eq!(
            folded(&format!("{:?}", "é".repeat(300) + "b" + &"\n".repeat(40))),
            r#""<300 times é>b<40 times \n>""#
        );
        for value in [format!("{:?}", [0; 20]), format!("{:?}", Vec::from_iter(0..200))] {
            assert_eq!(folded(&value), value);
        }
    }
}
