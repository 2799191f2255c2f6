//! Texts that prove something about editors, read off their normal forms.

use purecheck::prelude::*;

use crate::pattern::{FILLER, Pattern};
use crate::sample::{related_editors, small_text};
use crate::{Editor, Patch, Polar, WitnessTooLong};

/// "The editor accepts some text." Its [`Witness`] is a shortest one.
///
/// `witness` panics where [`try_witness`](Self::try_witness) gives an error.
#[derive(Clone, Debug, Sample)]
pub struct Def(pub Editor);

impl Def {
    /// A shortest accepted text, or `None` for [`Editor::FAIL`].
    ///
    /// # Errors
    ///
    /// If that text is longer than [`WITNESS_LIMIT`](crate::WITNESS_LIMIT).
    pub fn try_witness(&self) -> Result<Option<String>, WitnessTooLong> {
        Pattern::of(&self.0).map(|accepted| accepted.text(FILLER)).transpose()
    }
}

#[witness(domain = small_text())]
impl Witness for Def {
    type Domain = String;

    fn witness(&self) -> Option<String> {
        within_limit(self.try_witness())
    }

    fn holds(&self, text: &String) -> bool {
        accepts(&self.0, text)
    }
}

/// "The editor rejects some text." If so it rejects the empty one, which is its [`Witness`].
#[derive(Clone, Debug, Sample)]
pub struct Undef(pub Editor);

#[witness(domain = small_text())]
impl Witness for Undef {
    type Domain = String;

    fn witness(&self) -> Option<String> {
        (!self.0.is_total()).then(String::new)
    }

    fn holds(&self, text: &String) -> bool {
        !accepts(&self.0, text)
    }
}

/// "The first editor accepts some text that the second rejects." Its [`Witness`] is a shortest one.
///
/// `witness` panics where [`try_witness`](Self::try_witness) gives an error.
#[derive(Clone, Debug)]
pub struct DefUndef(pub Editor, pub Editor);

impl DefUndef {
    /// A shortest such text, or `None` if the second accepts all that the first does.
    ///
    /// # Errors
    ///
    /// If that text is longer than [`WITNESS_LIMIT`](crate::WITNESS_LIMIT).
    pub fn try_witness(&self) -> Result<Option<String>, WitnessTooLong> {
        let Some(accepted) = Pattern::of(&self.0) else { return Ok(None) };
        let filler = Pattern::of(&self.1).map_or(Some(FILLER), |b| accepted.filler_against(&b));
        filler.map(|filler| accepted.text(filler)).transpose()
    }
}

impl Sample for DefUndef {
    fn sample(source: &mut Source) -> Draw<Self> {
        source.draw(&related_editors()).map(|(a, b)| Self(a, b))
    }
}

#[witness(domain = small_text())]
impl Witness for DefUndef {
    type Domain = String;

    fn witness(&self) -> Option<String> {
        within_limit(self.try_witness())
    }

    fn holds(&self, text: &String) -> bool {
        accepts(&self.0, text) && !accepts(&self.1, text)
    }
}

/// "The editors differ on some text": only one accepts it, or their results are not the same. Its
/// [`Witness`] is a shortest one.
///
/// `witness` panics where [`try_witness`](Self::try_witness) gives an error.
///
/// ```
/// use purecheck_patches::{Diff, Edit, Witness, Word, semantics};
///
/// let insert_at = |position| semantics(&Word::from_iter([Edit::insert(position, 'a')]));
/// assert_eq!(Diff(insert_at(2), insert_at(1 << 40)).witness().as_deref(), Some("__"));
/// assert_eq!(Diff(insert_at(2), insert_at(2)).witness(), None);
/// assert!(Diff(insert_at(1 << 41), insert_at(1 << 40)).try_witness().is_err());
/// ```
#[derive(Clone, Debug)]
pub struct Diff(pub Editor, pub Editor);

impl Diff {
    /// A shortest such text, or `None` if the editors are equal.
    ///
    /// # Errors
    ///
    /// If that text is longer than [`WITNESS_LIMIT`](crate::WITNESS_LIMIT).
    pub fn try_witness(&self) -> Result<Option<String>, WitnessTooLong> {
        let Self(a, b) = self;
        let recipe = separate(a, b).or_else(|| {
            // They accept the same texts, so only their outputs can differ. Those are what the
            // inverses accept, and the filler of an input passes into the output.
            let (_, filler) = separate(&a.inv(), &b.inv())?;
            Some((Pattern::of(a)?, filler))
        });
        recipe.map(|(accepted, filler)| accepted.text(filler)).transpose()
    }
}

impl Sample for Diff {
    fn sample(source: &mut Source) -> Draw<Self> {
        source.draw(&related_editors()).map(|(a, b)| Self(a, b))
    }
}

#[witness(domain = small_text())]
impl Witness for Diff {
    type Domain = String;

    fn witness(&self) -> Option<String> {
        within_limit(self.try_witness())
    }

    fn holds(&self, text: &String) -> bool {
        self.0.action(text.clone()) != self.1.action(text.clone())
    }
}

/// The pattern and filler of a shortest text that just one of the editors accepts.
fn separate(a: &Editor, b: &Editor) -> Option<(Pattern, char)> {
    let mut patterns: Vec<Pattern> = [a, b].into_iter().filter_map(Pattern::of).collect();
    patterns.sort_by_key(Pattern::strictness);
    let mut patterns = patterns.into_iter();
    let loose = patterns.next()?;
    let filler = patterns.next().map_or(Some(FILLER), |strict| loose.filler_against(&strict))?;
    Some((loose, filler))
}

fn accepts(editor: &Editor, text: &str) -> bool {
    editor.action(text.to_owned()).is_some()
}

/// `None` would claim that there is no witness, so one that is too long has to be a panic.
fn within_limit(witness: Result<Option<String>, WitnessTooLong>) -> Option<String> {
    witness.unwrap_or_else(|error| panic!("{error}"))
}
