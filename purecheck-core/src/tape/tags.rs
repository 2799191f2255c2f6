//! What a recording notes beside its tokens, so that its case can be told by names and values.

use super::{Choice, Kind, Role, Run, Tape, Token};

/// The name of a struct or variant, and those of its fields. Those of a tuple are empty.
pub type Names = (&'static str, &'static [&'static str]);

/// The label of a list that stands for all the choices of a generator of text or bytes.
pub(crate) const SPELLED: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub(crate) enum Tag {
    /// The argument that is drawn next has this name.
    Argument(&'static str),
    /// The `Debug` text of the last argument.
    Shown(String),
    /// The elements of the current list are a model's steps.
    Steps,
    /// A record with these names starts here. The number counts the choices that pick its variant, and
    /// the groups after those are its fields.
    Record(Names, usize),
    /// The tokens up to this position gave this text, or these bytes.
    Spelling(Run, usize),
}

impl Tape {
    /// The same case, in which all text is a plain list that can be edited as text. None if it
    /// already is.
    #[allow(dead_code, reason = "only the guided search edits text so")]
    pub(crate) fn spelled(&self) -> Option<Self> {
        let (mut tokens, mut at) = (Vec::new(), 0);
        for (start, tag) in &self.tags {
            let Tag::Spelling(run, end) = tag else { continue };
            let length = Choice {
                kind: Kind::Length,
                lo: 0,
                hi: usize::MAX as i128,
                value: run.len() as i128,
            };
            tokens.extend_from_slice(&self.tokens[at..*start]);
            tokens.extend([
                Token::Open(SPELLED, Role::List),
                Token::Choice(length),
                Token::Run(run.clone()),
                Token::Close,
            ]);
            at = *end;
        }
        (at > 0).then(|| [&tokens, &self.tokens[at..]].concat().into())
    }
}
