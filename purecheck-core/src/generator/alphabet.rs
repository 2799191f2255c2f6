//! Finds the choices for a text, by listing the characters that a generator can give.

use std::collections::HashMap;

use super::lists::Bounds;
use crate::source::{ChoiceScript, Draw, Odometer, Origin, Source};

/// This many of the simplest characters are enumerated. Others are found only if they lie in a range.
const MOST_LISTED: usize = 512;
/// The number of `one_of` alternatives that are searched for a range with the character.
const MOST_RANGES: usize = 16;

/// Draws text of a length within the bounds.
type DrawText<'a> = &'a dyn Fn(&mut Source, Bounds) -> Draw<String>;

struct Alphabet<'a> {
    draw: DrawText<'a>,
    source: Source,
    /// The choices for each character that has been met, if it has any.
    known: HashMap<char, Option<ChoiceScript>>,
    /// The position of the enumeration. `left` is how many more characters it may list.
    odometer: Odometer,
    left: usize,
}

/// The choices by which `draw` gives the `wanted` text. Unless `is_exact`, characters that it cannot
/// give are dropped, and a length out of bounds is left for the replay to clamp.
pub(super) fn script(
    draw: DrawText<'_>,
    wanted: &String,
    (lo, hi): Bounds,
    is_exact: bool,
) -> Option<ChoiceScript> {
    let (source, known, odometer) = (Source::new(&[]), HashMap::new(), Odometer::default());
    let mut alphabet = Alphabet { draw, source, known, odometer, left: MOST_LISTED };
    let (mut length, mut elements) = (wanted.chars().count(), ChoiceScript::default());
    elements.run(wanted);
    if alphabet.gives(length, &elements).as_ref() != Some(wanted) {
        (length, elements) = (0, ChoiceScript::default());
        for character in wanted.chars() {
            match alphabet.choices(character) {
                Some(choices) => (length += 1, elements.append(choices)).0,
                None if is_exact => return None,
                None => {}
            }
        }
    }
    (!is_exact || (lo..=hi).contains(&length)).then(|| listed(length, &elements))
}

fn listed(length: usize, elements: &ChoiceScript) -> ChoiceScript {
    let mut script = ChoiceScript::default();
    script.number(length);
    script.append(elements);
    script
}

impl Alphabet<'_> {
    fn gives(&mut self, length: usize, elements: &ChoiceScript) -> Option<String> {
        self.source.start(listed(length, elements).into_origin(), 0);
        (self.draw)(&mut self.source, (length, length)).ok()
    }

    fn choices(&mut self, character: char) -> Option<&ChoiceScript> {
        if !self.known.contains_key(&character) {
            let choices = self.in_a_range(character);
            while choices.is_none() && !self.known.contains_key(&character) && self.list_next() {}
            self.known.entry(character).or_insert(choices);
        }
        self.known[&character].as_ref()
    }

    fn in_a_range(&mut self, character: char) -> Option<ChoiceScript> {
        let alternatives = [None].into_iter().chain((0..MOST_RANGES).map(Some));
        let mut scripts = alternatives.map(|alternative| {
            let mut script = ChoiceScript::default();
            if let Some(position) = alternative {
                script.number(position);
            }
            script.character(character);
            script
        });
        scripts
            .find_map(|script| {
                self.one(listed(1, &script).into_origin()).filter(|it| it.0 == character)
            })
            .map(|it| it.1)
    }

    /// The character that this origin gives, and the choices that it really took.
    fn one(&mut self, origin: Origin) -> Option<(char, ChoiceScript)> {
        self.source.start(origin, usize::MAX);
        let text = (self.draw)(&mut self.source, (1, 1));
        let tape = self.source.recorder.finish()?;
        Some((text.ok()?.chars().next()?, ChoiceScript::of_elements(&tape)))
    }

    fn list_next(&mut self) -> bool {
        if self.left == 0 {
            return false;
        }
        let origin = Origin::Enumerated(std::mem::take(&mut self.odometer));
        if let Some((character, choices)) = self.one(origin) {
            self.known.entry(character).or_insert(Some(choices));
        }
        self.odometer = self.source.finish().into_odometer();
        self.left = if self.odometer.advance() { self.left - 1 } else { 0 };
        true
    }
}

#[cfg(test)]
mod tests {
    use super::script;
    use crate::generator::text;
    use crate::{Generator, any, elements, one_of, range};

    fn spelled(
        characters: impl Generator<Value = char>,
        wanted: &str,
        is_exact: bool,
    ) -> Option<String> {
        let script =
            script(&|it, bounds| text(it, &characters, bounds), &wanted.into(), (0, 9), is_exact)?;
        let mut source = crate::Source::new(&[]);
        source.start(script.into_origin(), 0);
        text(&mut source, &characters, (0, 9)).ok()
    }

    #[test]
    fn text_goes_back_through_any_alphabet() {
        let wanted = Some("ab!".to_owned());
        assert_eq!(spelled(any::<char>().filter(char::is_ascii), "ab!", true), wanted);
        assert_eq!(spelled(elements("!ba".chars()), "ab!", true), wanted);
        assert_eq!(spelled(one_of(('a'..='z', '!'..='/')), "ab!", true), wanted);
        assert_eq!(spelled(range(0..99_u8).map(|it| char::from(it + 9)), "ab!", true), wanted);
    }

    #[test]
    fn other_characters_are_refused_or_left_out() {
        assert_eq!(spelled(range('a'..='z'), "a!b", true), None);
        assert_eq!(spelled(range('a'..='z'), "a!b", false).unwrap(), "ab");
    }
}
