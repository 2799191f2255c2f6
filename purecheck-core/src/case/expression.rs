//! Turns the `Debug` text of a value of std's types into Rust, and its bytes into literals.

use crate::term::is_mostly_text;

/// No expression is suggested for a longer value, since nobody would paste it.
const LONGEST: usize = 400;
/// A longer text would be slow to read.
const LONGEST_READ: usize = 1 << 22;

/// The form into which the `Debug` text is converted.
#[derive(Clone, Copy, PartialEq)]
enum Rendering {
    Rust,
    /// The text is unchanged, except that bytes which are mostly text become a literal.
    Report,
}

/// The expression for the value that prints as `text`, of the type with this name.
pub(crate) fn of(type_name: &str, text: &str) -> Option<String> {
    // `Debug` takes up to five characters for a byte, and a literal may take one.
    let rust = (text.len() <= 5 * LONGEST).then(|| whole(type_name, text, Rendering::Rust))??;
    (text.len().min(rust.len()) <= LONGEST).then_some(rust)
}

/// The `text` with `b".."` for its bytes that are mostly text, if it has any.
pub(crate) fn with_literals(type_name: &str, text: &str) -> Option<String> {
    let is_worth_reading = type_name.contains("u8") && text.len() <= LONGEST_READ;
    is_worth_reading.then(|| whole(type_name, text, Rendering::Report))?.filter(|it| it != text)
}

fn whole(name: &str, mut text: &str, rendering: Rendering) -> Option<String> {
    value(name, &mut text, rendering).filter(|_| text.is_empty())
}

fn skip(text: &mut &str, start: &str) -> Option<()> {
    *text = text.strip_prefix(start)?;
    Some(())
}

/// Splits the types of a tuple at its own commas.
fn fields(types: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    let is_comma = move |sign: char| {
        depth += i32::from("<([".contains(sign)) - i32::from(">)]".contains(sign));
        sign == ',' && depth == 0
    };
    types.split(is_comma).map(str::trim).filter(|name| !name.is_empty())
}

fn value(name: &str, text: &mut &str, rendering: Rendering) -> Option<String> {
    let within = |start: &str, end: char| name.strip_prefix(start)?.strip_suffix(end);
    if let Some(literal) = literal(name, text, rendering) {
        Some(literal)
    } else if let Some(element) = within("alloc::vec::Vec<", '>') {
        let start = if rendering == Rendering::Rust { "vec!" } else { "" };
        Some(format!("{start}{}", list(element, text, rendering)?))
    } else if let Some(array) = within("[", ']') {
        list(array.rsplit_once(';')?.0, text, rendering)
    } else if let Some(inner) = within("core::option::Option<", '>') {
        if skip(text, "None").is_some() {
            return Some("None".into());
        }
        let inner = skip(text, "Some(").and_then(|()| value(inner, text, rendering))?;
        skip(text, ")").map(|()| format!("Some({inner})"))
    } else if let Some(types) = within("(", ')') {
        skip(text, "(")?;
        let mut parts = Vec::new();
        for name in fields(types) {
            parts.push(value(name, text, rendering)?);
            *text = text.trim_start_matches([',', ' ']);
        }
        skip(text, ")")
            .map(|()| format!("({}{})", parts.join(", "), if parts.len() == 1 { "," } else { "" }))
    } else {
        scalar(name, text, rendering)
    }
}

/// The next value, if it is bytes that are mostly text.
fn literal(name: &str, text: &mut &str, rendering: Rendering) -> Option<String> {
    let (before, after) = match name {
        "alloc::vec::Vec<u8>" => ("", ".to_vec()"),
        "&[u8]" => ("", ".as_slice()"),
        _ if name.starts_with("[u8;") => ("*", ""),
        _ => return None,
    };
    let (numbers, rest) = text.strip_prefix('[')?.split_once(']')?;
    let bytes: Vec<u8> = numbers.split(", ").map(|it| it.parse().ok()).collect::<Option<_>>()?;
    let literal = is_mostly_text(&bytes).then(|| format!("b\"{}\"", bytes.escape_ascii()))?;
    *text = rest;
    Some(if rendering == Rendering::Rust { format!("{before}{literal}{after}") } else { literal })
}

fn list(element: &str, text: &mut &str, rendering: Rendering) -> Option<String> {
    let mut elements = Vec::new();
    skip(text, "[")?;
    while skip(text, "]").is_none() {
        elements.push(value(element, text, rendering)?);
        *text = text.trim_start_matches([',', ' ']);
    }
    Some(format!("[{}]", elements.join(", ")))
}

fn scalar(name: &str, text: &mut &str, rendering: Rendering) -> Option<String> {
    let is_number = name.starts_with(['u', 'i', 'f'])
        && (name[1..].parse::<u8>().is_ok() || &name[1..] == "size");
    let length = match name {
        "char" | "&str" | "alloc::string::String" => {
            let (quote, mut is_escaped) = (text.chars().next()?, false);
            let is_end = |sign: char| {
                !std::mem::replace(&mut is_escaped, false) && {
                    is_escaped = sign == '\\';
                    sign == quote
                }
            };
            text.get(1..)?.find(is_end)? + 2
        }
        _ if is_number || name == "bool" => text.find([',', ')', ']']).unwrap_or(text.len()),
        _ => return None,
    };
    let literal;
    (literal, *text) = text.split_at(length);
    Some(match literal {
        _ if rendering == Rendering::Report => literal.into(),
        "NaN" => format!("{name}::NAN"),
        "inf" => format!("{name}::INFINITY"),
        "-inf" => format!("{name}::NEG_INFINITY"),
        _ if name.ends_with("String") => format!("{literal}.to_string()"),
        _ => literal.into(),
    })
}

#[cfg(test)]
mod tests {
    use std::any::type_name_of_val;

    macro_rules! assert_comes_back {
        ($($value:expr => $type:ty,)*) => {$(
            let value: $type = $value;
            let rust = super::of(type_name_of_val(&value), &format!("{value:?}"));
            assert_eq!(rust.as_deref(), Some(stringify!($value)));
        )*};
    }

    #[test]
    fn an_expression_is_the_one_that_made_the_value() {
        assert_comes_back! {
            vec![(1, Some('\'')), (-2, None)] => Vec<(i8, Option<char>)>,
            ("a\\\", ]".to_string(), [true], (f32::NAN,), ()) => (String, [bool; 1], (f32,), ()),
            vec![vec![], vec![1e300, -0.0]] => Vec<Vec<f64>>,
            (b"GET \"/\"\r\n\xff".to_vec(), vec![0, 1, 97]) => (Vec<u8>, Vec<u8>),
            vec![Some(*b"RIFF"), None] => Vec<Option<[u8; 4]>>,
            b"a], b".as_slice() => &[u8],
        }
        assert_eq!(super::of("my::Point", "Point(1)"), None);
    }
}
