//! The guesses by which a term is read where it leaves a doubt, and the order in which they vary.

use crate::codec;
use crate::tape::mix;

#[derive(Clone)]
struct Guess {
    /// A hash of the ambiguity. All values of a case with the same ambiguity get the same answer.
    key: u64,
    chosen: usize,
    options: usize,
    /// Whether several options may be right, so that all are tried.
    is_open: bool,
}

/// The guesses of a reading, in the order in which their ambiguities came up.
#[derive(Clone, Default)]
pub(super) struct Guesses {
    made: Vec<Guess>,
    /// Set once the reading has failed. Later guesses are not recorded, since none could repair it.
    pub(super) is_closed: bool,
}

codec!(struct Guess { key, chosen, options, is_open });
codec!(struct Guesses { made, is_closed });

impl Guesses {
    /// Picks one of the `options` for the ambiguity that `words` identify.
    pub(super) fn choose(&mut self, words: [&str; 2], options: usize, is_open: bool) -> usize {
        let add =
            |key: u64, word: &str| word.bytes().fold(mix(key, 0), |key, it| mix(key, it.into()));
        let key = words.into_iter().fold(options as u64, add);
        match self.made.iter().find(|it| it.key == key) {
            Some(guess) => return guess.chosen,
            None if self.is_closed || options < 2 => {}
            None => self.made.push(Guess { key, chosen: 0, options, is_open }),
        }
        0
    }

    /// Moves on to other guesses, if there are any. After a reading that `fits`, only open ones vary.
    pub(super) fn advance(&mut self, fits: bool) -> bool {
        while let Some(last) = self.made.last_mut() {
            if last.chosen + 1 < last.options && (last.is_open || !fits) {
                last.chosen += 1;
                return true;
            }
            self.made.pop();
        }
        false
    }
}

#[cfg(test)]
mod tests {
    use super::Guesses;

    #[test]
    fn a_reading_that_fits_settles_all_but_the_open_guesses() {
        let readings = |fits: bool| {
            let (mut guesses, mut all) = (Guesses::default(), Vec::new());
            while all.is_empty() || guesses.advance(fits) {
                all.push(
                    [("a", true), ("b", false), ("a", true)]
                        .map(|it| guesses.choose([it.0, ""], 2, it.1)),
                );
            }
            all
        };
        assert_eq!(readings(false), [[0, 0, 0], [0, 1, 0], [1, 0, 1], [1, 1, 1]]);
        assert_eq!(readings(true), [[0, 0, 0], [1, 0, 1]]);
    }
}
