//! Tapes outside the process. Users store all of these forms: see `docs/architecture.md`.

use std::fmt::Write;

use super::{Choice, Domain, Kind, Role, Run, Tape, Token, Values};
use crate::codec;
use crate::codec::{Codec, decode_raw, encode_raw};

codec!(enum Kind {
    0 => Integer, 1 => Flag, 2 => Variant, 3 => Length, 4 => Char, 5 => Single, 6 => Double,
    7 => Opaque, 8 => Move,
});
codec!(enum Role { 0 => Value, 1 => List });
codec!(struct Domain { kind, lo, hi });
codec!(struct Choice { kind, lo, hi, value });
codec!(enum Token { 0 => Open(label, role), 1 => Close, 2 => Choice(choice), 3 => Run(run) });

impl Codec for Tape {
    fn encode(&self, bytes: &mut Vec<u8>) {
        self.tokens.encode(bytes);
    }

    fn decode(bytes: &mut &[u8]) -> Option<Self> {
        Vec::decode(bytes).map(Self::from)
    }
}

impl Codec for Run {
    fn encode(&self, bytes: &mut Vec<u8>) {
        self.domain().encode(bytes);
        match self.values() {
            Values::Bytes(values) => encode_raw(values, bytes),
            Values::Words(values) => values.encode(bytes),
        }
    }

    fn decode(bytes: &mut &[u8]) -> Option<Self> {
        let domain = Domain::decode(bytes).filter(|&domain| Self::holds(domain))?;
        let run = Self::new(
            domain,
            match Values::zeros(domain, 0) {
                Values::Bytes(_) => Values::Bytes(decode_raw(bytes)?),
                Values::Words(_) => Values::Words(Vec::decode(bytes)?),
            },
        );
        let is_whole_type = (domain.lo, domain.hi) == (0, 0xFF);
        let is_within = |at: usize| (domain.lo..=domain.hi).contains(&run.get(at));
        (is_whole_type || (0..run.len()).all(is_within)).then_some(run)
    }
}

impl Tape {
    /// The text of a saved case's choices: groups in parentheses, and values in decimal.
    pub fn stored(&self) -> String {
        let mut text = String::new();
        for token in &self.tokens {
            let _ = match token {
                Token::Open(..) => write!(text, " ("),
                Token::Close => write!(text, ")"),
                Token::Choice(it) if it.kind.is_float() => write!(text, " f{}", it.value),
                Token::Choice(it) if it.kind == Kind::Move => write!(text, " m{}", it.value),
                Token::Choice(it) => write!(text, " {}", it.value),
                Token::Run(run) => {
                    (0..run.len()).try_for_each(|at| write!(text, " ({})", run.get(at)))
                }
            };
        }
        text.trim_start().replace("( ", "(")
    }

    /// Reads what [`Self::stored`] wrote.
    ///
    /// # Errors
    /// With what is wrong.
    pub fn from_stored(text: &str) -> Result<Self, String> {
        let (mut tokens, mut depth) = (Vec::new(), 0_usize);
        for word in text.replace('(', " ( ").replace(')', " ) ").split_whitespace() {
            let choice = |kind: Kind, digits: &str| match digits.parse() {
                Ok(value) => Ok(Token::Choice(Choice::bare(kind, value))),
                Err(_) => Err(format!("{word:.40?} is not a choice")),
            };
            tokens.push(match word.split_at_checked(1) {
                Some(("(", _)) => {
                    depth += 1;
                    Token::Open(0, Role::Value)
                }
                Some((")", _)) => {
                    depth = depth.checked_sub(1).ok_or("a `)` closes nothing")?;
                    Token::Close
                }
                Some(("f", digits)) => choice(Kind::Double, digits)?,
                Some(("m", digits)) => choice(Kind::Move, digits)?,
                _ => choice(Kind::Integer, word)?,
            });
        }
        if depth == 0 { Ok(tokens.into()) } else { Err("a `(` is not closed".into()) }
    }

    /// Reads a corpus entry of format 1, which is no longer written. Each token starts with a
    /// byte, and one below those named here is a choice of that value.
    pub fn from_corpus_format_1(mut bytes: &[u8]) -> Option<Self> {
        let mut tokens = Vec::with_capacity(bytes.len());
        while let Some(&first) = bytes.split_off_first() {
            let mut choice =
                |kind: Kind| Some(Token::Choice(Choice::bare(kind, i128::decode(&mut bytes)?)));
            tokens.push(match first {
                0xFB => Token::Open(0, Role::Value),
                0xFC => Token::Close,
                0xFD => choice(Kind::Integer)?,
                0xFE => choice(Kind::Double)?,
                0xFF => choice(Kind::Move)?,
                small => Token::Choice(Choice::bare(Kind::Integer, small.into())),
            });
        }
        Some(tokens.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tape::notation::tape;

    #[test]
    fn a_run_is_saved_as_the_groups_that_it_stands_for() {
        assert_eq!(tape("(<7 8>) (-1)").stored(), "((2 (7) (8))) (-1)");
    }

    #[test]
    fn the_binary_form_loses_nothing() {
        let tape = tape("(<7 -8> \"é\" b\"ab\") [(v1 (f0.5))]");
        assert_eq!(Tape::from_bytes(&tape.to_bytes()), Some(tape));
    }

    #[test]
    fn a_run_with_a_value_outside_its_domain_is_damaged() {
        let mut bytes = Run::of(Domain { kind: Kind::Integer, lo: 0, hi: 9 }, &[9]).to_bytes();
        *bytes.last_mut().unwrap() = 10;
        assert_eq!(Run::from_bytes(&bytes), None);
    }
}
