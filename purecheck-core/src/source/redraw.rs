//! Keeps the choices of one value, so that law code can make that value again.

use std::fmt::{self, Debug};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use super::budget::Scope;
use super::{Draw, Origin, Source};

/// The choices that made a value.
#[derive(Clone)]
pub struct Redraw {
    origin: Origin,
    /// The depth of a value decides where its recursion must end.
    scope: Scope,
}

impl Debug for Redraw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Redraw").finish_non_exhaustive()
    }
}

impl Redraw {
    /// Runs `draw`, and keeps its choices.
    ///
    /// # Errors
    /// If it gives no value.
    pub fn record(source: &mut Source, draw: &dyn Fn(&mut Source) -> Draw<()>) -> Draw<Self> {
        let (scope, excerpt) = (source.budget.scope, source.recorder.start_excerpt());
        // A panic must not leave these choices on the tape of the next case.
        let drawn = catch_unwind(AssertUnwindSafe(|| draw(source)));
        let tape = source.recorder.end_excerpt(&excerpt);
        drawn.unwrap_or_else(|panic| resume_unwind(panic))?;
        Ok(Self { origin: Origin::replay(tape), scope })
    }

    /// A source that makes the same choices.
    pub fn source(&self) -> Source {
        let mut source = Source::new(&[]);
        source.start(self.origin.clone(), 0);
        source.budget.scope = self.scope;
        source
    }
}

#[cfg(test)]
mod tests {
    use super::{Origin, Redraw, Source};
    use crate::any;
    use crate::source::Recipe;

    #[test]
    fn a_value_is_made_again_however_much_of_its_case_is_recorded() {
        let values = any::<(Vec<u8>, String, Vec<Option<f32>>, std::collections::BTreeSet<i8>)>();
        for (seed, most_tokens) in (0..300).zip([0, 3, usize::MAX].into_iter().cycle()) {
            let [mut plain, mut source] = [(); 2].map(|()| Source::new(&[]));
            plain.start(Origin::Random(Recipe::first(seed)), most_tokens);
            source.start(Origin::Random(Recipe::first(seed)), most_tokens);
            let kept = Redraw::record(&mut source, &|it| it.draw(&values).map(drop)).unwrap();
            let [due, again] = [plain.draw(&values), kept.source().draw(&values)];
            assert_eq!(format!("{again:?}"), format!("{due:?}"));
            assert_eq!(source.recorder.is_on, plain.recorder.is_on);
            assert_eq!(source.tape().tokens.is_empty(), !source.recorder.is_on);
        }
    }
}
