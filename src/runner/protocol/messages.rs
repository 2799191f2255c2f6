//! What a supervisor asks of a worker, and what the worker answers.

use std::time::Duration;

use purecheck_core::codec;
use purecheck_core::internal::{Bug, Codec, Event, Findings, Place, Snapshot};

use crate::registry::Law;
use crate::runner::config::Config;

/// Every program that can be a worker holds these bytes. `cargo purecheck` may be of another
/// release than the program, so the number must rise with any change to the protocol.
pub const MARKER: &str = "\0purecheck protocol 2\0";

/// Makes a test program a worker. The path of its inbox follows. The built-in harness would refuse
/// a flag, but takes both words for filters.
pub const WORKER_ARGUMENT: &str = "purecheck:worker";

/// How often a running law is looked at. It is the precision of a time limit.
pub const BEAT: Duration = Duration::from_millis(25);

#[allow(clippy::large_enum_variant, reason = "there is one at a time")]
pub enum Request {
    Start(Job),
    /// Ends the running search, or its shrinking, after the current case.
    Stop,
    Exit,
}
codec! { enum Request { 0 => Start(job), 1 => Stop, 2 => Exit } }

#[derive(Clone)]
pub struct Job {
    /// The position of the law among those of the program, in the order of their names.
    pub law: usize,
    /// The configuration, with the law's own settings already applied.
    pub config: Config,
    pub task: Task,
    pub script: Script,
    /// The folders of `--seeds`.
    pub seeds: Vec<String>,
    /// The words of `--dict`.
    pub words: Vec<Vec<u8>>,
}
codec! { struct Job { law, config, task, script, seeds, words } }

impl Job {
    pub fn new(law: usize, config: Config, task: Task) -> Self {
        Self { law, config, task, script: Script::default(), seeds: Vec::new(), words: Vec::new() }
    }
}

#[derive(Clone)]
pub enum Task {
    /// Describes all the laws, and runs none.
    List,
    Search,
    /// A search without shrinking.
    Survey,
    /// Describes this many cases.
    Samples(u64),
    /// Tries a fuzzer's input, and shrinks it if it fails.
    Input(Blob),
    /// Tries the case that had this number in a search, and shrinks it if it fails.
    Examine(Snapshot, u64),
    /// Describes one case while it runs.
    Describe(Snapshot),
    /// Tries the cases in `files` and, if there is a `corpus`, all that the law has stored. To go
    /// on past a failure, it skips the cases up to and including `after`.
    Replay {
        files: Vec<String>,
        corpus: Option<String>,
        after: Option<Place>,
    },
    /// A guided search, without shrinking. `corpus` is the folder of the law's corpus, and
    /// `journal` a file to create. It starts with `sampled` cases of the ordinary sample. Corpus
    /// entries of more than `longest` bytes are left out, as they would not fit in memory.
    Fuzz {
        corpus: String,
        journal: String,
        sampled: u64,
        longest: u64,
    },
}
codec! { enum Task {
    0 => List, 1 => Search, 2 => Survey, 3 => Samples(count), 4 => Input(input),
    5 => Examine(case, number), 6 => Describe(case), 7 => Fuzz { corpus, journal, sampled, longest },
    8 => Replay { files, corpus, after },
} }

/// What a job does at particular runs of its law. The runs are numbered by ticks, from 1. Ticks are
/// deterministic, so a repeated job can return to the run in which a fault happened.
#[derive(Clone, Default)]
pub struct Script {
    /// From this tick on, each run is announced with its case.
    pub announce_from: Option<u64>,
    pub stop: Option<u64>,
    pub skip: Vec<u64>,
    /// Whether a failing `assume!` unwinds.
    pub unwinds: bool,
    /// Whether a failing case is reported as it is, with no shrinking.
    pub keeps_case: bool,
    /// The bugs already found, which do not end a search.
    pub known: Vec<Bug>,
    /// The saved cases and seeds to skip, because they hang or kill the worker.
    pub left_out: Vec<Place>,
    /// The sites of the known crashes. Shrinking must not turn a new crash into one of these.
    pub sites: Vec<u32>,
    /// Whether a known hang or crash may end the search at any case.
    pub is_fragile: bool,
}
codec! { struct Script {
    announce_from, stop, skip, unwinds, keeps_case, known, left_out, sites, is_fragile
} }

pub enum Message {
    /// The latest run of the law, and the number of its case.
    Tick {
        tick: u64,
        case: u64,
    },
    /// The case of the run that starts now.
    Starting(Snapshot),
    Event(Event),
    Listing(Listing),
    Done(Findings),
    /// The job cannot be done, for a reason that is not the law's.
    Refused(String),
}
codec! { enum Message {
    0 => Tick { tick, case }, 1 => Starting(case), 2 => Event(event), 3 => Listing(listing),
    4 => Done(findings), 5 => Refused(reason),
} }

#[derive(Clone)]
pub struct Listing {
    /// The command that runs the program's ordinary tests.
    pub cargo_test: String,
    pub laws: Vec<Law>,
}
codec! { struct Listing { cargo_test, laws } }

/// Bytes that are copied whole. Coded one by one, a large input would take seconds unoptimised.
#[derive(Clone)]
pub struct Blob(pub Vec<u8>);

impl Codec for Blob {
    fn encode(&self, bytes: &mut Vec<u8>) {
        self.0.len().encode(bytes);
        bytes.extend_from_slice(&self.0);
    }

    fn decode(bytes: &mut &[u8]) -> Option<Self> {
        let length = usize::decode(bytes)?;
        Some(Self(bytes.split_off(..length)?.into()))
    }
}

#[cfg(test)]
mod tests {
    use purecheck_core::internal::{Case, Comparison, Moment, Shrinking, Symptom, Tape};
    use purecheck_core::{Argument, Label, Verdict};

    use super::*;
    use crate::runner::files::hash;

    fn case() -> Case {
        Case::new(1, Tape::from_stored("((2 (80) (-53))) (f7 m1)").unwrap())
    }

    fn bug(symptom: Symptom) -> Bug {
        Bug { verdict: Verdict::Falsified, symptom, axiom: Some("axiom".into()) }
    }

    fn requests() -> Vec<Request> {
        let tasks = [
            Task::List,
            Task::Search,
            Task::Survey,
            Task::Replay { files: vec!["file".into()], corpus: None, after: Some(Place::Case(1)) },
            Task::Samples(3),
            Task::Input(Blob(vec![0, 10, 255])),
            Task::Examine(case().into(), 4),
            Task::Describe(case().into()),
            Task::Fuzz {
                corpus: "corpus".into(),
                journal: "journal".into(),
                sampled: 5,
                longest: 6,
            },
        ];
        let config = Config {
            confidence: 6,
            scale: 1.0,
            seed: 7,
            timeout: 0.5,
            budget: Some(1.5),
            save: false,
        };
        let script = Script {
            announce_from: Some(8),
            stop: Some(9),
            skip: vec![10],
            unwinds: true,
            keeps_case: false,
            known: vec![bug(Symptom::Denial(1)), bug(Symptom::Error(2, 3))],
            left_out: vec![Place::Seed("seed".into())],
            sites: vec![11],
            is_fragile: true,
        };
        let start = |task| {
            Request::Start(Job {
                law: 2,
                config,
                task,
                script: script.clone(),
                seeds: vec!["seeds".into()],
                words: vec![b"words".into()],
            })
        };
        tasks.into_iter().map(start).chain([Request::Stop, Request::Exit]).collect()
    }

    fn messages() -> Vec<Message> {
        let text = |text: &str| Some(text.to_owned());
        let arguments = vec![Argument::new("name".into(), "value".into())];
        let findings = |verdict, place| Findings {
            verdict,
            cases: 1,
            discards: 2,
            labels: vec![Label::new("label".into(), 3, Some(0.25))],
            axioms: vec!["axioms".into()],
            place: Some(place),
            axiom: text("axiom"),
            arguments: arguments.clone(),
            case: Some(case()),
            clause: text("clause"),
            interleaving: vec![Moment { thread: 1, lines: vec!["waits".into()] }],
            is_panic: true,
            bug: Some(bug(Symptom::Panic(text("place")))),
            backtrace: text("backtrace"),
            comparison: Some(Comparison { text: "a == b".into(), left: text("a"), right: None }),
            cause: text("cause"),
            notes: vec!["notes".into()],
            shrinking: Shrinking { calls: 4, repeats: 5, stopped: true },
        };
        let law = Law {
            name: "name".into(),
            path: "path".into(),
            test: "test".into(),
            file: "file".into(),
            line: 1,
            confidence: Some(2),
            seed: Some(3),
            timeout: Some(4.0),
            budget: Some(5.0),
            refuted: true,
            prints: false,
            ignored: text("reason"),
            seeds: vec!["folder".into()],
            takes_examples: false,
        };
        let events = [
            Event::Drawing("name".into()),
            Event::Asking(case(), arguments.clone()),
            Event::Discarded,
            Event::Showing,
            Event::Reporting,
            Event::Failed(findings(Verdict::Falsified, Place::Case(6))),
            Event::Shrunk(findings(Verdict::Undecided, Place::Example(7))),
            Event::Note("note".into()),
            Event::Coverage { entries: 8, edges: 9, longest: 12 },
        ];
        let others = [
            Message::Tick { tick: 10, case: 11 },
            Message::Starting(case().into()),
            Message::Listing(Listing { cargo_test: "cargo test".into(), laws: vec![law] }),
            Message::Done(findings(Verdict::Unstated, Place::Saved("saved".into()))),
            Message::Refused("reason".into()),
        ];
        events.into_iter().map(Message::Event).chain(others).collect()
    }

    #[test]
    fn the_bytes_change_only_with_the_number_of_the_protocol() {
        let bytes = (requests(), messages()).to_bytes();
        let again = <(Vec<Request>, Vec<Message>)>::from_bytes(&bytes).unwrap();
        assert_eq!(again.to_bytes(), bytes);
        assert_eq!(
            (MARKER, hash(&bytes)),
            ("\0purecheck protocol 2\0", 15_254_717_865_432_771_742)
        );
    }
}
