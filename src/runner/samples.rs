//! `--samples`: the first cases of each law.

use std::fmt::Write;

use purecheck_core::internal::Event;

use super::cli::Arguments;
use super::output::{self, text::inline};
use super::protocol::{Job, Message, Task};
use super::selection::Registry;
use super::supervisor::{self, drive};

/// Prints the cases, and returns whether every law had some to show.
pub(super) fn print(registry: &Registry, arguments: &Arguments, count: u64) -> bool {
    let mut host = supervisor::host(&registry.obligations, arguments);
    let mut all_shown = true;
    for at in registry.selected(arguments) {
        let law = &registry.obligations[at].law;
        if arguments.ignores(law).is_some() {
            continue;
        }
        let config = arguments.config.for_law(law);
        // A nested law announces a case once for each quantifier, and last in full.
        let mut cases: Vec<(u64, String)> = Vec::new();
        let mut tick = 0;
        let job = Job::new(at, config, Task::Samples(count));
        let run = drive(&mut *host, &job, None, &mut |message| match message {
            Message::Tick { tick: now, .. } => tick = tick.max(*now),
            Message::Event(Event::Asking(_, values)) => {
                let values: Vec<_> =
                    values.iter().map(|it| format!("{} = {}", it.name, it.shown())).collect();
                cases.pop_if(|(earlier, _)| *earlier == tick);
                cases.push((tick, inline(&values.join(", "))));
            }
            _ => {}
        });
        let mut text = format!("{}\n", law.name);
        for (_, case) in &cases {
            let _ = writeln!(text, "    {}", if case.is_empty() { "(no arguments)" } else { case });
        }
        let ending = match run.end {
            Ok(findings) if findings.has_failed() => Some("this case fails".into()),
            Ok(findings) => findings.cause.filter(|_| cases.is_empty()),
            Err(fault) => Some(format!("the law {}", fault.text(config))),
        };
        if let Some(ending) = ending {
            let _ = writeln!(text, "    ({})", inline(&ending));
        }
        all_shown &= !cases.is_empty();
        output::print(&text);
    }
    all_shown
}
