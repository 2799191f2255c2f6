//! Finds the choices by which a pattern gives a text.
//!
//! It goes forwards with the set of all positions at which a part can end, and then picks one way
//! back. So it never backtracks, and recurses only as deep as the pattern is nested.

use std::collections::BTreeSet;

use purecheck_core::internal::ChoiceScript;

use super::pattern::{Counts, Pattern, codes};

/// At most this many characters are removed from a near miss. After that, the rest of the text is dropped.
const MOST_REMOVED: usize = 4;

/// Places in the text, in order.
type Positions = Vec<usize>;

struct Matcher<'a> {
    text: &'a [u8],
    /// Whether the text is only the start of a match. The simplest choices then complete it.
    is_start: bool,
    /// The length of the longest start of the text that could begin a match.
    furthest: usize,
    /// The choices, the last one first.
    script: ChoiceScript,
}

/// The choices for `text`. Unless they must be exact, what does not fit is left out, and what is
/// missing at the end is added.
pub(super) fn script(pattern: &Pattern, text: &[u8], is_exact: bool) -> Option<ChoiceScript> {
    let mut furthest = match Matcher::whole(pattern, text, false) {
        Err(furthest) if !is_exact => furthest,
        result => return result.ok(),
    };
    let mut text = text.to_vec();
    for _ in 0..MOST_REMOVED {
        if furthest == text.len() {
            break;
        }
        text.drain(furthest..furthest + character(&text[furthest..]).map_or(1, char::len_utf8));
        match Matcher::whole(pattern, &text, false) {
            Ok(script) => return Some(script),
            Err(further) => furthest = further,
        }
    }
    Matcher::whole(pattern, &text[..furthest], true).ok()
}

/// The character with which these bytes start.
fn character(bytes: &[u8]) -> Option<char> {
    match *bytes.first()? {
        byte @ ..0x80 => Some(byte.into()),
        lead => str::from_utf8(bytes.get(..lead.leading_ones() as usize)?).ok()?.chars().next(),
    }
}

fn united(sets: &[Positions]) -> Positions {
    let mut all = sets.concat();
    all.sort_unstable();
    all.dedup();
    all
}

impl<'a> Matcher<'a> {
    /// The choices for all of the text, or else how much of it fits.
    fn whole(pattern: &Pattern, text: &'a [u8], is_start: bool) -> Result<ChoiceScript, usize> {
        let mut matcher = Self { text, is_start, furthest: 0, script: ChoiceScript::default() };
        if matcher.ends(pattern, &[0]).last() != Some(&text.len()) {
            return Err(matcher.furthest);
        }
        matcher.choose(pattern, &[0], text.len()).ok_or(matcher.furthest)?;
        Ok(matcher.script.reversed())
    }

    /// Whether anything at all may follow this position.
    fn is_open(&self, at: usize) -> bool {
        self.is_start && at == self.text.len()
    }

    /// Where `pattern` can end, if it starts at any of the `starts`.
    fn ends(&mut self, pattern: &Pattern, starts: &[usize]) -> Positions {
        match pattern {
            Pattern::Literal(_) | Pattern::Character(_) => {
                let mut ends: Positions =
                    starts.iter().filter_map(|&start| self.step(pattern, start)).collect();
                ends.dedup();
                ends
            }
            Pattern::Bytes(members, counts) => self.ends_of_run(members, counts, starts),
            Pattern::Repetition(part, counts) => {
                united(self.rounds(part, counts, starts).get(*counts.start()..).unwrap_or_default())
            }
            Pattern::Alternation(parts) => {
                united(&parts.iter().map(|part| self.ends(part, starts)).collect::<Vec<_>>())
            }
            Pattern::Sequence(parts) => {
                parts.iter().fold(starts.to_vec(), |starts, part| self.ends(part, &starts))
            }
        }
    }

    /// The end of a literal or a character.
    fn step(&mut self, pattern: &Pattern, start: usize) -> Option<usize> {
        let rest = &self.text[start..];
        let (length, is_whole) = match pattern {
            Pattern::Literal(bytes) => {
                let common = bytes.iter().zip(rest).take_while(|(a, b)| a == b).count();
                (common, common == bytes.len())
            }
            Pattern::Character(class) => character(rest)
                .filter(|&it| class.find(it).is_some())
                .map_or((0, false), |it| (it.len_utf8(), true)),
            _ => return None,
        };
        self.furthest = self.furthest.max(start + length);
        (is_whole || self.is_open(start + length)).then_some(start + length)
    }

    fn ends_of_run(&mut self, members: &[u8], counts: &Counts, starts: &[usize]) -> Positions {
        let (mut ends, mut reach) = (Positions::new(), 0);
        for &start in starts {
            let limit = start.saturating_add(*counts.end()).min(self.text.len());
            // What an earlier start has passed over is not read again.
            reach = if members.len() == 256 { limit } else { reach.max(start) };
            while reach < limit && members.binary_search(&self.text[reach]).is_ok() {
                reach += 1;
            }
            let least = if self.is_open(reach) { reach } else { start + counts.start() };
            ends.extend(least.max(ends.last().map_or(0, |last| last + 1))..=reach);
        }
        self.furthest = self.furthest.max(reach);
        ends
    }

    /// The end positions after each number of repetitions, without those that a lower allowed number reaches.
    fn rounds(&mut self, part: &Pattern, counts: &Counts, starts: &[usize]) -> Vec<Positions> {
        let (mut rounds, mut seen, mut ends) = (Vec::new(), BTreeSet::new(), starts.to_vec());
        loop {
            if rounds.len() >= *counts.start() {
                ends.retain(|&end| seen.insert(end));
            }
            if ends.is_empty() {
                return rounds;
            }
            let is_last = rounds.len() == *counts.end();
            let next = if is_last { Positions::new() } else { self.ends(part, &ends) };
            rounds.push(std::mem::replace(&mut ends, next));
        }
    }

    /// Records the choices that lead from one of the `starts` to `end`, which must be reachable.
    /// Returns that start.
    fn choose(&mut self, pattern: &Pattern, starts: &[usize], end: usize) -> Option<usize> {
        let starts = &starts[..starts.partition_point(|&start| start <= end)];
        if self.is_open(*starts.last()?) {
            return Some(end);
        }
        let has_end = |ends: &Positions| ends.binary_search(&end).is_ok();
        match pattern {
            Pattern::Literal(_) | Pattern::Character(_) => {
                let start = *starts.iter().rfind(|&&it| self.step(pattern, it) == Some(end))?;
                if let Pattern::Character(class) = pattern {
                    let character = character(&self.text[start..])?;
                    self.script.character(character);
                    if !class.is_broad {
                        self.script.number(class.find(character)?);
                    }
                } else {
                    self.script.number(0);
                }
                Some(start)
            }
            Pattern::Bytes(members, counts) => {
                let least = if self.is_open(end) { 0 } else { *counts.start() };
                let start = *starts.iter().rfind(|&&start| start + least <= end)?;
                self.script.run(&coded(&self.text[start..end], members));
                self.script.number(end - start);
                Some(start)
            }
            Pattern::Repetition(part, counts) => {
                let rounds = self.rounds(part, counts, starts);
                let count = (*counts.start()..rounds.len()).find(|&it| has_end(&rounds[it]))?;
                let mut rounds = rounds[..count].iter();
                let start = rounds.try_rfold(end, |end, starts| self.choose(part, starts, end))?;
                self.script.number(count);
                Some(start)
            }
            Pattern::Alternation(parts) => {
                let index = parts.iter().position(|part| has_end(&self.ends(part, starts)))?;
                let start = self.choose(&parts[index], starts, end)?;
                self.script.number(index);
                Some(start)
            }
            Pattern::Sequence(parts) => {
                let mut stages = vec![starts.to_vec()];
                for (at, part) in parts[..parts.len() - 1].iter().enumerate() {
                    stages.push(self.ends(part, &stages[at]));
                }
                let mut stages = parts.iter().zip(&stages);
                stages.try_rfold(end, |end, (part, starts)| self.choose(part, starts, end))
            }
        }
    }
}

/// The choices for bytes that are all among the `members`.
fn coded(bytes: &[u8], members: &[u8]) -> Vec<u8> {
    if members.last() == Some(codes(members).end()) {
        return bytes.to_vec();
    }
    let mut table = [0; 256];
    members.iter().zip(codes(members)).for_each(|(&byte, code)| table[usize::from(byte)] = code);
    bytes.iter().map(|&byte| table[usize::from(byte)]).collect()
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use purecheck_core::internal::{Binding, Options, Saved, search, spelled};

    use super::{Pattern, script};
    use crate::{Checkable, Generator, foreach_in, from_fn};

    /// What the pattern makes of a text that need not match.
    fn mended(pattern: &str, text: &str, is_text: bool) -> String {
        let (pattern, values) = (Pattern::parse(pattern, is_text).unwrap(), RefCell::new(vec![]));
        let near = from_fn(|source| {
            spelled(source, &|it: &Vec<u8>, _| script(&pattern, it, false), &|source| {
                pattern.generator().draw(source)
            })
        });
        let bindings = vec![Binding::from_texts("", None, Some(&format!("{text:?}"))).unwrap()];
        let saved = vec![Saved { name: String::new(), bindings, choices: None, is_own: true }];
        let law = foreach_in(near, |it| values.borrow_mut().push(it)).check();
        search(&law, &Options { saved, ..Options::new(1) });
        String::from_utf8(values.take().remove(0)).unwrap()
    }

    #[test]
    fn a_near_miss_is_mended() {
        for is_text in [true, false] {
            assert_eq!(mended("[a-z]+!?", "wom bé3at!", is_text), "wombat!");
            assert_eq!(mended("[0-9]{4}-(on|off)", "19", is_text), "1900-on");
            assert_eq!(mended("[0-9]{4}-(on|off)", "1984-of", is_text), "1984-off");
            assert_eq!(mended("([x-z]=[0-9];){2,}", "y=7;z??????=3", is_text), "y=7;z=0;");
        }
    }
}
