//! The forms in which a law is registered. Each law is compiled in the user's crate, so the common
//! forms are made of data and of code that laws share.

use purecheck_core::internal::{Evaluation, Outcome, Question, law};
use purecheck_core::{Check, Checkable, Draw};

pub enum Statement {
    /// A law whose arguments are all owned, and have their default generators.
    Plain(&'static dyn Callable),
    /// Draws a case and asks the law.
    Case(fn(&mut Evaluation<'_>) -> Draw<Outcome>),
    Check(fn() -> Check<'static>),
}

impl Statement {
    pub(super) fn check(&'static self) -> Check<'static> {
        match self {
            Self::Plain(plain) => law(|run| plain.case(run)),
            Self::Case(case) => law(case),
            Self::Check(check) => check(),
        }
    }
}

pub trait Callable: Sync {
    fn case(&self, run: &mut Evaluation<'_>) -> Draw<Outcome>;
}

/// The name of an argument, and the function that draws it.
type Parameter<T> = (&'static str, fn(&mut Evaluation<'_>, &'static str) -> Draw<T>);

macro_rules! plain {
    ($($plain:ident($($argument:ident: $type:ident),*);)*) => {$(
        pub struct $plain<$($type,)* P>(pub fn($($type),*) -> P, $(pub Parameter<$type>),*);

        impl<$($type,)* P: Checkable> Callable for $plain<$($type,)* P> {
            fn case(&self, run: &mut Evaluation<'_>) -> Draw<Outcome> {
                let Self(law, $($argument),*) = self;
                $(let $argument = $argument.1(run, $argument.0)?;)*
                Ok(match Question::put(run) {
                    Some(question) => question.answer(run, law($($argument),*)),
                    None => Outcome::Skipped,
                })
            }
        }
    )*};
}

plain! {
    Plain1(a: A);
    Plain2(a: A, b: B);
    Plain3(a: A, b: B, c: C);
    Plain4(a: A, b: B, c: C, d: D);
}
