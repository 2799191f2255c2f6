//! Gives each argument its binding, and checks that the value drawn is the one that was meant.

use std::collections::VecDeque;

use super::{Pending, Reading};
use crate::term::{self, FILE, LONGEST_SHOWN, Term};

/// The name of a generator that makes its values of a file's bytes.
pub const FILE_READER: &str = "the bytes of a file";
/// This many bytes or characters of a file are compared with the value, to detect a `map` that changed it.
const COMPARED: usize = 48;

/// What `Debug` should print of an argument.
#[derive(Clone, Default)]
pub(super) enum Expected {
    #[default]
    Anything,
    Whole(String),
    Start(String),
    /// The argument has been offered the file but has not claimed it yet. It should then print like this.
    File(Box<Self>),
}

/// Whether the type of this name is text, or else bytes. None if it is neither.
fn is_text(mut name: &str) -> Option<bool> {
    for wrapper in ["boxed::Box<", "rc::Rc<", "sync::Arc<", "borrow::Cow<"] {
        let inner =
            name.strip_prefix("alloc::").and_then(|it| it.strip_prefix(wrapper)?.strip_suffix('>'));
        name = inner.unwrap_or(name).trim_start_matches("'_, ");
    }
    match name {
        "str" | "alloc::string::String" => Some(true),
        "[u8]" | "alloc::vec::Vec<u8>" => Some(false),
        _ => name.starts_with("bytes::bytes").then_some(false),
    }
}

impl Reading {
    pub(in crate::source) fn name_argument(&mut self, name: &'static str) {
        (self.argument, self.expected) = (name, Expected::Anything);
    }

    /// Lets the next argument have the file, if there is one, and its type or generator takes files.
    pub(crate) fn offer_file(&mut self, type_name: &str, generator: &str) {
        let Some(Term::Plain(file)) = self.file().and_then(|at| self.bindings[at].drawn.as_ref())
        else {
            return;
        };
        let start = term::contents(&file.part(0..file.len().min(COMPARED))).unwrap_or_default();
        let mut printed = match is_text(type_name) {
            _ if generator == FILE_READER => String::new(),
            None => return,
            Some(true) => format!("{:?}", start.utf8_chunks().next().map_or("", |it| it.valid())),
            Some(false) if type_name.starts_with("bytes") => String::new(),
            Some(false) => format!("{start:?}"),
        };
        if file.len() > COMPARED {
            printed.pop();
        }
        self.expected = Expected::File(Expected::Start(printed).into());
    }

    /// The position of the file among the bindings, unless an argument has it.
    fn file(&self) -> Option<usize> {
        self.unclaimed.front().copied().filter(|&at| self.bindings[at].name == FILE)
    }

    /// Makes the list that has just been opened one of steps, and says how many the case has.
    pub(in crate::source) fn open_steps(&mut self) -> usize {
        self.open.push(Pending::Arguments);
        self.unclaimed.iter().filter(|&&at| self.bindings[at].name == self.argument).count()
    }

    /// The term for the argument that starts now, unless it is new.
    pub(super) fn claim(&mut self) -> Option<Term> {
        (self.varies, self.is_blind) = (false, false);
        if let Some(at) = self.file() {
            let Expected::File(start) = std::mem::take(&mut self.expected) else { return None };
            (self.expected, self.unclaimed) = (*start, VecDeque::new());
            return self.bindings[at].drawn.clone();
        }
        let name = self.argument;
        self.arguments += 1;
        let own = self
            .unclaimed
            .iter()
            .position(|&at| self.bindings[at].name == name && !name.is_empty());
        let at = own.unwrap_or_else(|| self.guess_binding());
        let is_in_order =
            at == 0 && self.unclaimed.front().is_some_and(|&it| self.bindings[it].name == name);
        self.fit.is_carried |= own.is_none() && !is_in_order;
        if at == self.unclaimed.len() + 1 {
            return Some(self.gather());
        }
        let binding = self.bindings[self.unclaimed.remove(at)?].clone();
        if own.is_none() && !binding.name.is_empty() {
            self.guessed.push(binding.name);
        }
        let Some(shown) = binding.shown else { return binding.drawn };
        // There are three ways to read it: the recorded choices, the `Debug` text, or the recorded
        // choices with their alternatives reordered.
        let way = match binding.drawn {
            Some(_) => {
                self.guesses.choose(["way", name], if self.is_lenient { 2 } else { 3 }, false)
            }
            None => 1,
        };
        let term = if way == 1 { Term::parse(&shown).ok() } else { binding.drawn };
        if term.is_none() {
            self.refuse(|| format!("`{shown:.80}` cannot be read"));
        }
        (self.varies, self.expected) = (way == 2, Expected::Whole(shown));
        term
    }

    /// Guesses which unclaimed binding belongs to an argument with a new name. With `n` such bindings,
    /// `n` means none of them, and `n + 1` means a struct of them all.
    fn guess_binding(&mut self) -> usize {
        let (name, count) = (self.argument, self.unclaimed.len());
        if self.guessed.iter().any(|it| it == name) {
            self.refuse(|| "another argument has taken its value".into());
        }
        self.guesses.choose(
            ["argument", &self.arguments.to_string()],
            count + 1 + usize::from(count > 1),
            true,
        )
    }

    fn gather(&mut self) -> Term {
        let bindings = self.unclaimed.drain(..).map(|at| &self.bindings[at]);
        let fields: Vec<_> =
            bindings.filter_map(|it| Some((it.name.clone(), it.drawn.clone()?))).collect();
        self.guessed.extend(fields.iter().map(|it| it.0.clone()));
        Term::record("", fields)
    }

    /// How much of an argument's `Debug` text [`Self::compare`] needs, if any.
    pub(crate) fn compared_length(&self) -> Option<usize> {
        match &self.expected {
            Expected::Whole(shown) => Some(LONGEST_SHOWN + 4 * shown.len()),
            Expected::Start(start) => Some(start.len()),
            _ => None,
        }
    }

    /// Judges the argument that has been drawn, which prints as `now`.
    pub(crate) fn compare(&mut self, now: &str, print_alike: fn(&str, &str) -> bool) {
        let shown = match std::mem::take(&mut self.expected) {
            Expected::Whole(shown) if !print_alike(&shown, now) => shown,
            Expected::Start(start) if !now.starts_with(&start) => {
                return self.refuse(|| "the generator makes another value of it".into());
            }
            _ => return,
        };
        let old = Term::parse(&shown);
        if old.as_ref().is_ok_and(|old| Term::parse(now).is_ok_and(|new| new.covers(old))) {
            return;
        }
        // The `Debug` text of a type with names may change while its value stays the same.
        if self.is_lenient && !self.is_blind && !old.is_ok_and(|it| it.is_nameless()) {
            self.doubt(format!("`{shown:.200}` is now `{now:.200}`"));
        } else {
            self.refuse(|| {
                format!("the generator now gives `{now:.200}` in place of `{shown:.200}`")
            });
        }
    }

    /// Records a doubt for each binding that no argument has taken. Returns false if none was taken.
    pub(crate) fn finish(&mut self) -> bool {
        for at in self.unclaimed.clone() {
            self.doubt(format!("the law has no use for its `{}`", self.bindings[at].name));
        }
        let is_claimed = self.bindings.is_empty() || self.unclaimed.len() < self.bindings.len();
        if !is_claimed {
            self.fit.misfit.get_or_insert_default();
        }
        is_claimed
    }
}
