//! Text that is like some samples.

use super::alternatives::some;
use super::{Generator, from_fn, list, text};
use crate::rng::Rng;
use crate::source::{ChoiceScript, Contents, Draw, Site, Source, spelled};
use crate::tape::Kind;

const MOST_EDITS: usize = 3;
/// One random value in this many is an unedited sample.
const UNEDITED: usize = 16;
/// A part is mostly short, or else all the rest.
const LENGTHS: [usize; 11] = [0, 0, 1, 1, 1, 2, 3, 5, 8, usize::MAX, usize::MAX];

/// The kinds of insertion, simplest first. `ANY_TEXT` covers whatever the others cannot give.
const CHARACTERS: usize = 0;
const SPLICE: usize = 1;
const NUMBER: usize = 2;
const ANY_TEXT: usize = 3;

/// The generator that [`text_like`] gives.
#[derive(Clone)]
pub struct TextLike(Vec<Vec<char>>, Site);

/// Text that resembles the `samples`: first the samples themselves, then small edits and splices of
/// them. It shrinks towards the samples.
///
/// Any text is among its values, so it takes every seed and every edit of a fuzzer.
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Generator, text_like};
///
/// let durations = text_like(["P1Y2M", "PT0.5S"]).generate(500);
/// assert_eq!(durations[..2], ["P1Y2M", "PT0.5S"]);
/// assert!(durations.iter().any(|it| it.starts_with("P1Y") && it.ends_with("5S")));
/// ```
#[track_caller]
pub fn text_like(samples: impl IntoIterator<Item: AsRef<str>>) -> TextLike {
    TextLike(samples.into_iter().map(|it| it.as_ref().chars().collect()).collect(), Site::here())
}

/// A choice up to `most`, which a random case makes by `pick`.
fn choose(source: &mut Source, kind: Kind, most: usize, pick: impl Fn(&mut Rng) -> usize) -> usize {
    source.choose_by(kind, 0, most as i128, |rng| pick(rng).min(most) as i128) as usize
}

/// The start and end of a part of a sample. A random one has one of these `lengths`, or all the rest.
fn part(source: &mut Source, sample: &[char], lengths: &[usize]) -> (usize, usize) {
    let start = choose(source, Kind::Integer, sample.len(), |rng| rng.below(sample.len() + 1));
    let length = |rng: &mut Rng| rng.pick(lengths);
    (start, start + choose(source, Kind::Integer, sample.len() - start, length))
}

impl TextLike {
    fn sample(&self, source: &mut Source) -> &[char] {
        &self.0[source.alternative(self.0.len())]
    }

    /// Where the end `is_cut` off, it is often empty, since parsers stumble over text that stops early.
    fn insertion(&self, source: &mut Source, is_cut: bool) -> Draw<String> {
        let kinds = [CHARACTERS, CHARACTERS, CHARACTERS, SPLICE, SPLICE, SPLICE, NUMBER, ANY_TEXT];
        let kind = |rng: &mut Rng| if is_cut && rng.coin() { SPLICE } else { rng.pick(&kinds) };
        match choose(source, Kind::Variant, ANY_TEXT, kind) {
            SPLICE => {
                let sample = self.sample(source);
                let (start, end) =
                    part(source, sample, if is_cut { &[0, 0, 0, 1, usize::MAX] } else { &LENGTHS });
                Ok(sample[start..end].iter().collect())
            }
            NUMBER => Ok(source.any::<u64>()?.to_string()),
            CHARACTERS => text(source, &crate::any(), (0, 2)),
            _ => source.any(),
        }
    }

    fn text(&self, source: &mut Source) -> Draw<String> {
        let count = self.0.len();
        let pick = |rng: &mut Rng| if rng.one_in(UNEDITED) { rng.below(count) } else { count };
        if let Some(sample) = self.0.get(choose(source, Kind::Variant, count, pick)) {
            return Ok(sample.iter().collect());
        }
        let sample = self.sample(source);
        let edit = from_fn(|source| {
            let (start, end) = part(source, sample, &LENGTHS);
            Ok(((start, end), self.insertion(source, start < end && end == sample.len())?))
        });
        let mut edits = list(source, &edit, (1, MOST_EDITS), Contents::Unknown)?;
        edits.sort_by_key(|((start, _), _)| *start);
        let (mut text, mut at) = (String::new(), 0);
        for ((start, end), inserted) in edits {
            text.extend(&sample[at..start.max(at)]);
            text += &inserted;
            at = at.max(end);
        }
        text.extend(&sample[at..]);
        Ok(text)
    }

    /// The choices that give `wanted`: a sample, or one edit of the sample with the longest common
    /// prefix and suffix.
    fn script(&self, wanted: &str) -> Option<ChoiceScript> {
        let (wanted, mut script) = (wanted.chars().collect::<Vec<_>>(), ChoiceScript::default());
        if let Some(index) = self.0.iter().position(|sample| *sample == wanted) {
            script.number(index);
            return Some(script);
        }
        let shared = |sample: &Vec<char>| {
            let start = sample.iter().zip(&wanted).take_while(|(a, b)| a == b).count();
            let rests = sample[start..].iter().rev().zip(wanted[start..].iter().rev());
            (start, rests.take_while(|(a, b)| a == b).count())
        };
        let (index, (start, end)) =
            self.0.iter().map(shared).enumerate().max_by_key(|(_, (start, end))| start + end)?;
        let (removed, inserted) =
            (self.0[index].len() - start - end, &wanted[start..wanted.len() - end]);
        for number in [self.0.len(), index, 1, start, removed, ANY_TEXT, inserted.len()] {
            script.number(number);
        }
        script.run(&inserted.iter().collect::<String>());
        Some(script)
    }
}

impl Generator for TextLike {
    type Value = String;

    fn draw(&self, source: &mut Source) -> Draw<String> {
        some(source, self.1, self.0.len(), "`text_like` was given no samples")?;
        spelled(source, &|wanted: &String, _| self.script(wanted), &|source| self.text(source))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sample_is_cut_off_at_every_place() {
        let sample = "Sun, 06 Nov 1994 08:49:37 GMT";
        let texts = text_like([sample]).generate(5000);
        assert!((0..sample.len()).all(|end| texts.iter().any(|it| *it == sample[..end])));
    }
}
