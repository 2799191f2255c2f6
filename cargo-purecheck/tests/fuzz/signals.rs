//! Runs that are ended from outside.

use std::fs;
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Child, Stdio};
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process_group};

use crate::nightly::saved;
use crate::{Run, SUBJECT, command, files, fuzzer, scratch};

/// A search in a process group of its own, as a shell or a CI runner starts it.
struct Search {
    child: Child,
    /// The value of the variable `MARK`, which its workers inherit.
    mark: String,
}

impl Search {
    fn start(law: &str) -> Self {
        let mark = format!("{}-{law}", std::process::id());
        let mut fuzzer = fuzzer(&format!("--time 5m --jobs 1 {law}"));
        fuzzer.env("MARK", &mark).process_group(0).stdout(Stdio::piped()).stderr(Stdio::piped());
        Self { child: fuzzer.spawn().unwrap(), mark }
    }

    fn signal_when(mut self, signal: Signal, is_ready: impl Fn() -> bool) -> Run {
        while !is_ready() {
            let is_running = self.child.try_wait().unwrap().is_none();
            assert!(is_running, "{}", Run::from(self.child.wait_with_output().unwrap()).text);
            std::thread::sleep(Duration::from_millis(20));
        }
        kill_process_group(Pid::from_child(&self.child), signal).unwrap();
        self.child.wait_with_output().unwrap().into()
    }
}

/// The folder in `/proc` of each worker with this mark.
fn workers(mark: &str) -> Vec<PathBuf> {
    let has = |process: &PathBuf, file: &str, text: &str| {
        fs::read(process.join(file)).is_ok_and(|it| String::from_utf8_lossy(&it).contains(text))
    };
    let workers =
        files("/proc".as_ref()).into_iter().filter(|it| has(it, "cmdline", "purecheck:worker"));
    workers.filter(|it| has(it, "environ", &format!("MARK={mark}\0"))).collect()
}

/// The journal that a worker with this mark has open.
fn journal(mark: &str) -> Option<PathBuf> {
    let open = workers(mark).into_iter().flat_map(|it| files(&it.join("fd")));
    open.flat_map(fs::read_link).find(|it| it.to_string_lossy().contains("/journal-"))
}

fn corpus(law: &str) -> Vec<PathBuf> {
    files(&scratch(&format!("target/purecheck/corpus/subject/subject.{law}/1")))
}

#[test]
fn ctrl_c_keeps_the_corpus_and_leaves_no_process() {
    let search = Search::start("endless");
    let mark = search.mark.clone();
    let is_ready = || !corpus("laws.endless").is_empty() && !workers(&mark).is_empty();
    search.signal_when(Signal::INT, is_ready).exited(130).says("test result: ok");
    assert!(workers(&mark).is_empty());
    assert!(!corpus("laws.endless").is_empty());
}

#[test]
fn ctrl_c_keeps_the_input_of_a_hang() {
    let search = Search::start("nightly::stands_still");
    let run = search.signal_when(Signal::INT, || SUBJECT.join("standing").exists());
    run.exited(130).says("a case that may hang: saved as");
    assert!(fs::read_to_string(&saved("stands_still")[0]).unwrap().contains("n = 987654321"));
}

#[test]
fn ctrl_c_keeps_the_input_that_is_being_examined() {
    for (law, runs, deed) in [
        ("confirmed", 2, "in a case that was not run again"),
        ("shrunk", 5, "aborted its process"),
        ("hung", 2, "the law hung"),
    ] {
        let counter = SUBJECT.join(law);
        fs::write(&counter, "").unwrap();
        let search = Search::start(&format!("nightly::examined::{law}"));
        let run = search.signal_when(Signal::INT, || counter.metadata().unwrap().len() >= runs);
        let run = run.exited(101);
        run.says(deed).says("note: saved as");
        let [case] = &saved(&format!("examined.{law}"))[..] else { panic!("{}", run.text) };
        assert!(fs::read_to_string(case).unwrap().contains("135792468"), "{}", run.text);
    }
}

#[test]
fn a_killed_run_leaves_a_whole_corpus_and_the_next_clears_the_rest() {
    let search = Search::start("nightly::killed");
    let (mark, left) = (search.mark.clone(), std::cell::OnceCell::new());
    let has_keyword = |entry: &PathBuf| {
        let mut export = command(env!("CARGO_BIN_EXE_cargo-purecheck"), "replay --export killed");
        Run::of(export.arg(entry)).code == Some(0)
            && fs::read(SUBJECT.join("killed")).unwrap().starts_with(b"a keyword")
    };
    let is_ready = || {
        corpus("nightly.killed").iter().any(has_keyword)
            && journal(&mark).is_some_and(|it| left.set(it).is_ok())
    };
    assert_eq!(search.signal_when(Signal::KILL, is_ready).code, None);
    // A worker has a group of its own, and must notice that it is alone.
    while !workers(&mark).is_empty() {
        std::thread::sleep(Duration::from_millis(20));
    }
    // So few cases reach the keyword only through the corpus.
    let cases = 2 * (corpus("nightly.killed").len() + 2);
    let mut next = fuzzer(&format!("--jobs 1 --confidence {cases} nightly::killed"));
    let run = Run::of(next.env("BUG", "1")).exited(101);
    assert!(!run.says("a later bug").text.contains("damaged"), "{}", run.text);
    assert!(!left.get().unwrap().parent().unwrap().exists());
    let mut replay = command(env!("CARGO_BIN_EXE_cargo-purecheck"), "replay -- nightly::killed");
    Run::of(&mut replay).exited(0);
}
