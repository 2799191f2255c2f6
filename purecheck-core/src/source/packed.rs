//! Tapes and origins as bytes, for a corpus and for the journal of a process that may die.
//!
//! A corpus is stored by users, so the form of a tape is kept.

use super::small::{Odometer, Small};
use super::wide::Recipe;
use super::{Aim, Origin, Site};
use crate::choice::Kind;
use crate::choice::tape::{Role, Tape, Token};

// The first byte of a token. Any below these is a choice of that value.
const OPEN: u8 = 0xFB;
const CLOSE: u8 = 0xFC;
const INTEGER: u8 = 0xFD;
const FLOAT: u8 = 0xFE;
const MOVE: u8 = 0xFF;

/// Seven bits a byte, with the sign in the lowest.
fn put(bytes: &mut Vec<u8>, number: i128) {
    let mut rest = (number << 1 ^ number >> 127) as u128;
    while rest > 0x7F {
        bytes.push(rest as u8 | 0x80);
        rest >>= 7;
    }
    bytes.push(rest as u8);
}

fn take(bytes: &mut &[u8]) -> Option<i128> {
    let digits = bytes.split_off(..=bytes.iter().position(|&byte| byte < 0x80)?)?;
    let number =
        digits.iter().rev().fold(0_u128, |number, &byte| number << 7 | (byte & 0x7F) as u128);
    Some((number >> 1) as i128 ^ -(number as i128 & 1))
}

impl Tape {
    /// Adds what a replay reads of it.
    pub(crate) fn pack(&self, bytes: &mut Vec<u8>) {
        for token in &self.tokens {
            match token {
                Token::Open(..) => bytes.push(OPEN),
                Token::Close => bytes.push(CLOSE),
                Token::Choice(choice) => {
                    bytes.push(match (choice.kind, u8::try_from(choice.value)) {
                        (Kind::Single | Kind::Double, _) => FLOAT,
                        (Kind::Move, _) => MOVE,
                        (_, Ok(small @ ..OPEN)) => small,
                        _ => INTEGER,
                    });
                    if bytes.last() >= Some(&INTEGER) {
                        put(bytes, choice.value);
                    }
                }
            }
        }
    }

    pub(crate) fn unpack(mut bytes: &[u8]) -> Option<Self> {
        let mut tokens = Vec::with_capacity(bytes.len());
        while let Some(&first) = bytes.split_off_first() {
            tokens.push(match first {
                OPEN => Token::Open(0, Role::Value),
                CLOSE => Token::Close,
                INTEGER => Token::bare(Kind::Integer, take(&mut bytes)?),
                FLOAT => Token::bare(Kind::Double, take(&mut bytes)?),
                MOVE => Token::bare(Kind::Move, take(&mut bytes)?),
                small => Token::bare(Kind::Integer, small.into()),
            });
        }
        Some(Self { tokens })
    }
}

impl Origin {
    /// Adds the number of a clause, and all that it takes to draw this case of it.
    pub(crate) fn pack(&self, clause: usize, bytes: &mut Vec<u8>) {
        let mut all = |numbers: &[u64]| numbers.iter().for_each(|&it| put(bytes, it.into()));
        all(&[clause as u64]);
        match self {
            Self::Small(odometer) => {
                all(&[0]);
                odometer.borrow().ranks().for_each(|rank| all(&[rank]));
            }
            Self::Wide(Recipe { seed, index, origin, aim }) => {
                all(&[1, *seed, *index, *origin]);
                if let Some(Aim { site, share, lists }) = aim {
                    all(&[site.key, share.to_bits().into(), (*lists).into()]);
                }
            }
            Self::Replay(replay) => {
                all(&[2]);
                replay.tape().pack(bytes);
            }
            Self::Mutant(replay, seed) => {
                all(&[3, *seed]);
                replay.tape().pack(bytes);
            }
            Self::Bytes(_) => unreachable!("a guided search takes no other fuzzer's input"),
        }
    }

    pub(crate) fn unpack(mut bytes: &[u8]) -> Option<(usize, Self)> {
        let mut next = || take(&mut bytes).map(|number| number as u64);
        let clause = next()? as usize;
        let origin = match next()? {
            0 => Self::Small(Odometer::new(Small::at(std::iter::from_fn(next)).into())),
            1 => Self::Wide(Recipe {
                seed: next()?,
                index: next()?,
                origin: next()?,
                aim: next().and_then(|key| {
                    let (site, share) =
                        (Site { key, location: None }, f32::from_bits(next()? as u32));
                    Some(Aim { site, share, lists: next()? as u8 })
                }),
            }),
            2 => Self::replay(Tape::unpack(bytes)?),
            _ => {
                let seed = next()?;
                Self::mutant(Tape::unpack(bytes)?, seed)
            }
        };
        Some((clause, origin))
    }
}
