//! Jobs and messages as lines of text. Both ends are the same program, so this is never stored.

use std::fmt::{Display, Write};
use std::str::{FromStr, Split};

use purecheck_core::internal::{Case, Comparison, Findings, Shrinking, Tape};
use purecheck_core::{Argument, Label, Verdict};

use super::job::Script;
use super::{Job, Message, Task};
use crate::runner::config::Config;

/// With its marks, a frame fits in the 512 bytes that every pipe writes in one piece.
const PART: usize = 480;

const VERDICTS: [Verdict; 6] = [
    Verdict::Proved,
    Verdict::Holds,
    Verdict::Falsified,
    Verdict::Undecided,
    Verdict::Unstated,
    Verdict::Vacuous,
];

/// Writes fields, each ended by a tab.
#[derive(Default)]
struct Writer(String);

impl Writer {
    fn put(&mut self, field: &dyn Display) -> &mut Self {
        let text = field.to_string().replace('%', "%p").replace('\t', "%t").replace('\n', "%n");
        let _ = write!(self.0, "{text}\t");
        self
    }

    fn list<T>(&mut self, items: &[T], put: fn(&mut Self, &T)) -> &mut Self {
        self.put(&items.len());
        for item in items {
            put(self, item);
        }
        self
    }

    fn all<T: Display>(&mut self, items: &[T]) -> &mut Self {
        self.list(items, |this, item| _ = this.put(item))
    }

    fn arguments(&mut self, arguments: &[Argument]) -> &mut Self {
        self.list(arguments, |this, it| {
            this.put(&it.name)
                .put(&it.value)
                .all(&it.remarks)
                .put(&it.is_free)
                .all(it.expression.as_slice());
        })
    }

    fn findings(&mut self, it: &Findings) -> &mut Self {
        self.put(&it.verdict).put(&it.cases).put(&it.discards);
        self.list(&it.labels, |this, it| {
            _ = this.put(&it.name).put(&it.count).all(it.demand.as_slice());
        });
        self.all(&it.axioms)
            .all(it.place.as_slice())
            .all(it.axiom.as_slice())
            .arguments(&it.arguments);
        self.list(it.comparison.as_slice(), |this, it| {
            this.put(&it.text).all(it.left.as_slice()).all(it.right.as_slice());
        });
        self.list(it.case.as_slice(), |this, it| _ = this.put(&it.clause).put(&it.tape));
        let Shrinking { calls, repeats, stopped } = &it.shrinking;
        self.all(it.clause.as_slice()).all(it.backtrace.as_slice());
        self.all(it.cause.as_slice()).all(&it.notes).put(calls).put(repeats).put(stopped)
    }
}

struct Reader<'a>(Split<'a, char>);

impl Reader<'_> {
    fn text(&mut self) -> Option<String> {
        Some(self.0.next()?.replace("%n", "\n").replace("%t", "\t").replace("%p", "%"))
    }

    fn get<T: FromStr>(&mut self) -> Option<T> {
        self.text()?.parse().ok()
    }

    fn list<T>(&mut self, get: fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items = Vec::new();
        for _ in 0..self.get::<usize>()? {
            items.push(get(self)?);
        }
        Some(items)
    }

    fn case(&mut self) -> Option<Case> {
        Some(Case { clause: self.get()?, tape: Tape::parse(&self.text()?)? })
    }

    fn arguments(&mut self) -> Option<Vec<Argument>> {
        self.list(|this| {
            let mut argument = Argument::new(this.text()?, this.text()?);
            (argument.remarks, argument.is_free) = (this.list(Self::text)?, this.get()?);
            argument.expression = this.list(Self::text)?.pop();
            Some(argument)
        })
    }

    fn findings(&mut self) -> Option<Findings> {
        let verdict = self.text()?;
        Some(Findings {
            verdict: VERDICTS.into_iter().find(|it| it.to_string() == verdict)?,
            cases: self.get()?,
            discards: self.get()?,
            labels: self.list(|this| {
                Some(Label::new(this.text()?, this.get()?, this.list(Self::get)?.pop()))
            })?,
            axioms: self.list(Self::text)?,
            place: self.list(Self::text)?.pop(),
            axiom: self.list(Self::text)?.pop(),
            arguments: self.arguments()?,
            comparison: self
                .list(|this| {
                    Some(Comparison {
                        text: this.text()?,
                        left: this.list(Self::text)?.pop(),
                        right: this.list(Self::text)?.pop(),
                    })
                })?
                .pop(),
            case: self.list(Self::case)?.pop(),
            clause: self.list(Self::text)?.pop(),
            backtrace: self.list(Self::text)?.pop(),
            cause: self.list(Self::text)?.pop(),
            notes: self.list(Self::text)?,
            shrinking: Shrinking { calls: self.get()?, repeats: self.get()?, stopped: self.get()? },
        })
    }
}

/// A job's line, and the bytes that go with it.
pub(super) fn job_line(job: &Job) -> (String, &[u8]) {
    let mut payload: &[u8] = &[];
    let (mut line, Script { count_from, describe, stop, skip, unwinds }) =
        (Writer::default(), &job.script);
    line.put(&job.law).put(&job.config.confidence).put(&job.config.seed).put(&job.config.timeout);
    line.all(count_from.as_slice())
        .all(describe.as_slice())
        .all(stop.as_slice())
        .all(skip)
        .put(unwinds);
    match &job.task {
        Task::Search => line.put(&"search"),
        Task::Survey => line.put(&"survey"),
        Task::Samples(count) => line.put(&"samples").put(count),
        Task::Bytes(input) => {
            payload = input;
            line.put(&"bytes")
        }
        #[cfg(purecheck_fuzz)]
        Task::Packed(case, number) => {
            payload = case;
            line.put(&"packed").put(number)
        }
        Task::Replay(case) => line.put(&"replay").put(&case.clause).put(&case.tape),
        Task::Revisit(..) => unreachable!("a worker that hangs is killed"),
    };
    (line.0, payload)
}

pub(super) fn parse_job(line: &str, payload: Vec<u8>) -> Option<Job> {
    let mut line = Reader(line.split('\t'));
    let law = line.get()?;
    // The supervisor has scaled the confidence, and does any saving.
    let config = Config {
        confidence: line.get()?,
        scale: 1.0,
        seed: line.get()?,
        timeout: line.get()?,
        save: false,
    };
    let mut ticks = || line.list(Reader::get);
    let script = Script {
        count_from: ticks()?.pop(),
        describe: ticks()?.pop(),
        stop: ticks()?.pop(),
        skip: ticks()?,
        unwinds: line.get()?,
    };
    let task = match line.text()?.as_str() {
        "search" => Task::Search,
        "survey" => Task::Survey,
        "samples" => Task::Samples(line.get()?),
        "bytes" => Task::Bytes(payload),
        #[cfg(purecheck_fuzz)]
        "packed" => Task::Packed(payload, line.get()?),
        _ => Task::Replay(line.case()?),
    };
    Some(Job { script, ..Job::new(law, config, task) })
}

/// A message as lines that no output can imitate, since no law knows the nonce.
pub(super) fn frames(message: &Message, nonce: &str) -> Vec<Vec<u8>> {
    let mut text = Writer::default();
    match message {
        Message::Tick { tick, case } => text.put(&"tick").put(tick).put(case),
        Message::Asking(case, arguments) => {
            text.put(&"asking").put(&case.clause).put(&case.tape).arguments(arguments)
        }
        Message::Drawing(argument) => text.put(&"drawing").put(argument),
        Message::Discarded => text.put(&"discarded"),
        Message::Reporting => text.put(&"reporting"),
        Message::Showing => text.put(&"showing"),
        Message::Failed(findings) => text.put(&"failed").findings(findings),
        Message::Done(findings) => text.put(&"done").findings(findings),
    };
    let (mut frames, mut rest) = (Vec::new(), text.0.as_bytes());
    while !rest.is_empty() {
        let part;
        (part, rest) = rest.split_at(PART.min(rest.len()));
        frames.push(
            [b"\n", nonce.as_bytes(), if rest.is_empty() { b"." } else { b"+" }, part, b"\n"]
                .concat(),
        );
    }
    frames
}

/// The part of a message in a line, and whether it is the last.
pub(super) fn unframe<'a>(line: &'a [u8], nonce: &str) -> Option<(&'a [u8], bool)> {
    let (mark, part) = line.strip_prefix(nonce.as_bytes())?.split_first()?;
    Some((part, *mark == b'.'))
}

pub(super) fn parse_message(payload: &[u8]) -> Option<Message> {
    let mut text = Reader(str::from_utf8(payload).ok()?.split('\t'));
    Some(match text.text()?.as_str() {
        "tick" => Message::Tick { tick: text.get()?, case: text.get()? },
        "asking" => Message::Asking(text.case()?, text.arguments()?),
        "drawing" => Message::Drawing(text.text()?),
        "discarded" => Message::Discarded,
        "reporting" => Message::Reporting,
        "showing" => Message::Showing,
        "failed" => Message::Failed(text.findings()?),
        _ => Message::Done(text.findings()?),
    })
}
