//! What a job that runs every night needs: all bugs, an end in time, and its finds again.

use std::fs;
use std::path::PathBuf;

use crate::{Run, SUBJECT, command, files, fuzz, fuzzer, scratch};

pub fn saved(law: &str) -> Vec<PathBuf> {
    files(&SUBJECT.join(format!("purecheck-cases/subject.nightly.{law}")))
}

fn replay(arguments: &str) -> Run {
    let arguments = format!("purecheck replay {arguments}");
    Run::of(&mut command(env!("CARGO_BIN_EXE_cargo-purecheck"), &arguments))
}

#[test]
fn each_bug_is_saved_once_and_is_known_the_next_night() {
    for (jobs, tallies) in
        [(2, ["3 new, 0 known", "2 new, 0 known"]), (1, ["0 new, 3 known", "0 new, 2 known"])]
    {
        let arguments = format!("--jobs {jobs} --confidence 2e5 --keep-going nightly::many_");
        let run = Run::of(&mut fuzzer(&arguments)).exited(101);
        run.says(&format!("many_bugs ... FAILED ({})", tallies[0]));
        run.says(&format!("many_callers ... FAILED ({})", tallies[1]));
        run.says(&format!("many_kinds ... FAILED ({})", tallies[1]));
        run.says(&format!("many_clauses ... FAILED ({})", tallies[1]));
        run.says("text = \"#\"").says("text = \"BEGIN\"").says("text = \"ROLLBACK\"");
        run.says("2 laws panic at src/nightly.rs:10:5:\n    nightly::many_bugs\n    nightly::many_callers\n");
        assert_eq!(saved("many_bugs").len(), 3, "{}", run.text);
    }
    let run = replay("-- many_bugs many_kinds").exited(101);
    assert_eq!(run.text.matches("---- nightly::many_kinds ----").count(), 2, "{}", run.text);
    assert_eq!(run.text.matches("---- nightly::many_bugs ----").count(), 3, "{}", run.text);
}

#[test]
fn a_shallow_crash_hides_no_other_bug() {
    let run = fuzz("--confidence 1e5 --keep-going nightly::crashes_").exited(101);
    run.says("crashes_early ... FAILED (3 new, 0 known)");
    run.says("| a leading zero\n").says("| a deep abort\n").says("b\"HEADBODYSTOP\"");
    run.says("a deep panic").says("b\"HEADBODYTAIL\"");
    run.says("crashes_in_a_proof ... FAILED (2 new, 0 known)").says("n = 177\n");
    assert!(!run.text.contains("purecheck site"), "{}", run.text);
}

#[test]
fn stored_cases_are_replayed_as_they_are_and_exported() {
    replay("-- nightly::replayed").exited(0).says("(holds, 0 cases)");
    fs::write(SUBJECT.join("plain"), [255, 1, 254, 7]).unwrap();
    replay("plain -- nightly::replayed")
        .exited(101)
        .says("[255, 1, 254, 7]")
        .says("asked about 4 bytes")
        .says("/plain --exact -- nightly::replayed\n");
    assert!(saved("replayed").is_empty());
    replay("plain -- nightly::stands_still").exited(101).says("no law can take any of the files");
    fuzz("--confidence 1e5 nightly::replayed").exited(101);
    let case = saved("replayed").remove(0);
    let name = case.strip_prefix(&*SUBJECT).unwrap().display();
    replay(&name.to_string()).exited(101).says("replaying 1 law").says("at the saved case");
    replay(&format!("{name} --export exported")).exited(0);
    assert_eq!(fs::read(SUBJECT.join("exported")).unwrap(), [200, 0, 200]);
    replay("missing").exited(101).says("cannot read");
    replay("--time 1s").exited(2).says("runs each case once");
}

#[test]
fn a_corpus_entry_is_replayed_by_its_path_and_exported() {
    fuzz("--confidence 1e5 nightly::collected").exited(0);
    let entries = files(&scratch("target/purecheck/corpus/subject/subject.nightly.collected/1"));
    let run = |entry: &PathBuf, flags: &[&str]| {
        let mut replay = command(env!("CARGO_BIN_EXE_cargo-purecheck"), "replay");
        Run::of(replay.arg(entry).args(flags).env("BUG", "1"))
    };
    let is_wanted = |entry: &&PathBuf| {
        run(entry, &["--export", "entry"]).exited(0);
        fs::read(SUBJECT.join("entry")).unwrap() == b"an entry"
    };
    let entry = entries.iter().find(is_wanted).unwrap();
    run(entry, &[]).exited(101).says("replaying 1 law").says("a later bug");
    let other = entries.iter().find(|it| *it != entry).unwrap();
    run(other, &[]).exited(0).says("nightly::collected ... ok (holds, 1 case");
    // Outside its folder, nothing says which law it is for.
    let moved = SUBJECT.join("moved");
    fs::copy(entry, &moved).unwrap();
    run(&moved, &[]).exited(101).says("name one law after `--`");
    run(&moved, &["--", "nightly::collected"]).exited(101).says("a later bug");
    fs::write(&moved, "purecheck corpus 2\ncut short").unwrap();
    run(&moved, &["--export", "entry"]).exited(101).says("is damaged");
}

#[test]
fn shrinking_ends_with_the_time() {
    let run = fuzz("--time 10s nightly::outlasts").exited(101);
    run.says("falsified at case").says("shrinking stopped").says("saved as");
}

#[test]
fn a_huge_seed_that_aborts_is_blamed_on_the_law() {
    fs::create_dir_all(SUBJECT.join("huge")).unwrap();
    fs::write(SUBJECT.join("huge/seed"), vec![b'a'; 16 << 20]).unwrap();
    let run = fuzz("--time 1s --seeds huge nightly::huge_seed").exited(101);
    run.says("undecided at the seed").says("aborted its process");
}
