//! Generated functions, for higher-order laws.

use std::cell::RefCell;
use std::fmt::{self, Debug};
use std::ops::Deref;
use std::rc::Rc;

use super::{Sample, any};
use crate::case::notes::{self, CallLog};
use crate::generator::list;
use crate::source::{Contents, Draw, Source};

/// The most arguments that a function tells apart.
const MOST_ROWS: usize = 64;

/// A generated pure function. Call it as `f(x)`, or pass it on as `&*f`.
///
/// It holds a list of results, and assigns them to distinct arguments in the order of their first call.
/// All further arguments get one default result. So it varies on just the arguments that the law uses,
/// and shrinks to the few that matter. It prints as `{3 => true, _ => false}`.
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Checkable, Fun, foreach};
///
/// let report = foreach(|(f, x): (Fun<u8, u8>, u8)| f(f(x)) == f(x)).check().report(1000);
/// assert_eq!(report.counterexample()[0].value, "({0 => 1, _ => 0}, 0)");
/// ```
pub struct Fun<A, B> {
    table: Rc<Rows<A, B>>,
    function: Rc<dyn Fn(A) -> B>,
}

struct Rows<A, B> {
    arguments: RefCell<Vec<A>>,
    results: Vec<B>,
    otherwise: B,
    /// The arguments of the previous run, as text. The function is printed before the law has called it.
    log: Option<CallLog>,
}

impl<A: PartialEq + Debug, B: Clone> Rows<A, B> {
    fn apply(&self, argument: A) -> B {
        let mut arguments = self.arguments.borrow_mut();
        let row = arguments.iter().position(|known| *known == argument).unwrap_or(arguments.len());
        if row == arguments.len() && row < self.results.len() {
            // What is not equal to itself, like NaN, could not be found again.
            if !argument.eq(&argument) {
                return self.otherwise.clone();
            }
            if let Some(log) = self.log.as_ref().filter(|it| it.borrow().len() == row) {
                log.borrow_mut().push(format!("{argument:?}"));
            }
            arguments.push(argument);
        }
        self.results.get(row).unwrap_or(&self.otherwise).clone()
    }
}

impl<A: PartialEq + Debug + 'static, B: Sample + Clone + 'static> Sample for Fun<A, B> {
    fn sample(source: &mut Source) -> Draw<Self> {
        // A bounded table cannot represent every function, so no law over `Fun` is proved.
        source.log.traits.is_boundless = true;
        let table = Rc::new(Rows {
            otherwise: source.any()?,
            results: list(source, &any::<B>(), (0, MOST_ROWS), Contents::Unknown)?,
            arguments: RefCell::default(),
            log: notes::call_log(),
        });
        let shared = Rc::clone(&table);
        Ok(Self { table, function: Rc::new(move |argument| shared.apply(argument)) })
    }
}

impl<A, B> Deref for Fun<A, B> {
    type Target = dyn Fn(A) -> B;

    fn deref(&self) -> &Self::Target {
        &*self.function
    }
}

impl<A, B> Clone for Fun<A, B> {
    fn clone(&self) -> Self {
        Self { table: Rc::clone(&self.table), function: Rc::clone(&self.function) }
    }
}

impl<A: Debug, B: Debug> Debug for Fun<A, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Rows { arguments, results, otherwise, log } = &*self.table;
        let arguments: Vec<String> = match log {
            Some(log) => log.borrow().clone(),
            None => arguments.borrow().iter().map(|argument| format!("{argument:?}")).collect(),
        };
        f.write_str("{")?;
        for (row, result) in results.iter().enumerate() {
            match arguments.get(row) {
                Some(argument) => write!(f, "{argument} => {result:?}, ")?,
                None if arguments.is_empty() => write!(f, "argument {} => {result:?}, ", row + 1)?,
                None => break,
            }
        }
        write!(f, "_ => {otherwise:?}}}")
    }
}
