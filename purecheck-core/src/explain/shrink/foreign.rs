//! Drives the shrinker of each foreign generator, such as a proptest strategy. It simplifies after a
//! failure, and backs off after a pass.

use super::{Fate, Shrinker};
use crate::tape::{Choice, Kind, Token};

const SIMPLIFY: i128 = 0;
const BACK_OFF: i128 = 1;
/// A foreign shrinker is abandoned after this many moves without a failure.
const MOST_MOVES: usize = 512;

pub(super) fn walk(shrinker: &mut Shrinker<'_>) {
    for nth in 0..shrinker.choices(&[Kind::Opaque]).len() {
        let mut pending = vec![SIMPLIFY];
        while let Some(&(seed, _)) = shrinker.choices(&[Kind::Opaque]).get(nth) {
            let (tape, after) = (&shrinker.best.tape, seed.token + 1);
            let is_move =
                |token: &&Token| matches!(token, Token::Choice(it) if it.kind == Kind::Move);
            let end = after + tape.tokens[after..].iter().take_while(is_move).count();
            let step =
                |&value: &i128| Token::Choice(Choice { kind: Kind::Move, lo: 0, hi: 1, value });
            let moves: Vec<Token> = pending.iter().map(step).collect();
            match shrinker.attempt(tape.spliced(end..end, &moves)) {
                Fate::Kept => pending = vec![SIMPLIFY],
                Fate::Rejected => {
                    // The move was refused. If it was a back-off, the value is a failing one again, so
                    // try to simplify.
                    if pending.pop() == Some(SIMPLIFY) {
                        break;
                    }
                    pending.push(SIMPLIFY);
                }
                _ if pending.len() > MOST_MOVES => break,
                _ => pending.push(BACK_OFF),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::example::shrunk_in;
    use crate::{from_fn, source};

    #[test]
    fn a_foreign_shrinker_is_steered_by_moves() {
        let halving = from_fn(|source| {
            let mut value = source::opaque(source);
            source::walk(source, &mut |backs_off| {
                value /= 2;
                !backs_off && value > 0
            })?;
            Ok(value)
        });
        assert_eq!(shrunk_in(super::walk, &halving, "(1000)", |&it| it > 100), 125);
    }
}
