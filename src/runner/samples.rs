//! `--samples`: the first cases of each law.

use std::fmt::Write;

use super::cli::Arguments;
use super::execute::{self, Job, Message, Task, drive};
use super::output::{self, text::inline};
use super::selection::Registry;

/// Prints them, and says whether each law had any to show.
pub(super) fn print(registry: &Registry, arguments: &Arguments, count: u64) -> bool {
    let mut host = execute::host(&registry.obligations, arguments);
    let mut all_shown = true;
    for law in registry.selected(arguments) {
        let obligation = &registry.obligations[law];
        if arguments.ignores(obligation).is_some() {
            continue;
        }
        let config = arguments.config.for_law(&obligation.settings);
        // A nested law announces a case once for each quantifier, and last in full.
        let mut cases: Vec<(u64, String)> = Vec::new();
        let mut tick = 0;
        let run = drive(&mut *host, &Job::new(law, config, Task::Samples(count)), &mut |message| {
            match message {
                Message::Tick { tick: now, .. } => tick = tick.max(*now),
                Message::Asking(_, values) => {
                    let values: Vec<_> =
                        values.iter().map(|it| format!("{} = {}", it.name, it.value)).collect();
                    cases.pop_if(|(earlier, _)| *earlier == tick);
                    cases.push((tick, inline(&values.join(", "))));
                }
                _ => {}
            }
        });
        let mut text = format!("{}\n", obligation.name);
        for (_, case) in &cases {
            let _ = writeln!(text, "    {}", if case.is_empty() { "(no arguments)" } else { case });
        }
        let ending = match run.end {
            Ok(findings) if findings.place.is_some() => Some("this case fails".into()),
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
