//! Gives jobs to workers, watches them, and reaches a verdict however they end.

mod host;
mod processes;
mod threads;
mod triage;
mod watchdog;

pub use host::{Death, Fault, Host, TIMED_OUT};
pub use processes::{Echo, Launcher, Order, Processes};
pub use threads::Threads;
pub use triage::{NOT_ALONE, check};
pub use watchdog::drive;

use super::cli::{Arguments, Format};
use super::config::environment;
use crate::registry::Obligation;
use processes::ThisProgram;

/// The host that the command line of `main!()` asks for.
pub(super) fn host<'a>(obligations: &'a [Obligation], arguments: &Arguments) -> Box<dyn Host + 'a> {
    let echo = match (arguments.no_capture, arguments.format) {
        _ if arguments.in_process => return Box::new(Threads::unwatched(obligations)),
        // Valgrind follows no child unless it is told to, and would see nothing of the laws.
        _ if environment("LD_PRELOAD").is_some_and(|it| it.contains("vgpreload")) => {
            return Box::new(Threads::watched(obligations, None));
        }
        (false, _) => Echo::Captured,
        (true, Format::Json | Format::Junit) => Echo::Stderr,
        (true, _) => Echo::Stdout,
    };
    Box::new(Processes::new(&ThisProgram, echo))
}
