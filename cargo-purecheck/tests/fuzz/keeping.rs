//! What lasts after a run, and what does not.

use std::fs;
use std::path::PathBuf;

use crate::{Run, SUBJECT, command, files, fuzz, fuzzer, scratch};

fn corpus(law: &str) -> Vec<PathBuf> {
    files(&scratch(&format!("target/purecheck/corpus/subject/subject.laws.{law}/1")))
}

#[test]
fn a_keyword_bug_fails_plain_tests_once_it_is_found() {
    let plain = || Run::of(&mut command(env!("CARGO"), "test --tests --no-fail-fast keyword"));
    plain().exited(0);
    let found = fuzz("--confidence 2e6 keyword").exited(101);
    let replayed = plain().exited(101);
    for run in [&found, &replayed] {
        run.says("laws::keyword ... FAILED").says("keyword_under_main ... FAILED");
        assert_eq!(run.text.matches("    query = \"select secret\"\n").count(), 2, "{}", run.text);
    }
    for folder in ["subject.laws.keyword", "own_main.keyword_under_main"] {
        let [file] = &files(&SUBJECT.join("purecheck-cases").join(folder))[..] else {
            panic!("{folder} has not one file")
        };
        let name = file.file_name().unwrap().to_str().unwrap();
        found.says(&format!("saved as purecheck-cases/{folder}/{name}"));
        replayed.says(name);
    }
}

#[test]
fn the_corpus_lasts_and_loses_a_damaged_entry() {
    let edges = |run: &Run| -> u32 {
        let (before, _) = run.says(" edges").text.split_once(" edges").unwrap();
        before.rsplit(' ').next().unwrap().parse().unwrap()
    };
    let first = fuzz("--confidence 2e4 collects").exited(0);
    let [cut, large, huge] =
        ["cut", "large", "huge"].map(|name| corpus("collects")[0].with_file_name(name));
    let count = corpus("collects").len();
    fs::write(&cut, "purecheck corpus 1\n").unwrap();
    fs::write(&large, vec![0; 2 << 20]).unwrap();
    fs::write(&huge, vec![0; 6 << 20]).unwrap();
    // Every other case is an entry, and the longest files are read only after the last of those.
    let cases = 2 * (count + 2);
    let second = fuzz(&format!("--confidence {cases} --memory 64 --seed 1 collects")).exited(0);
    second.says(&format!("note: left out the corpus entry {}, as it needs", huge.display()));
    assert!(huge.exists());
    assert!(edges(&second) >= edges(&first), "{}{}", first.text, second.text);
    for file in [cut, large] {
        second.says(&format!("note: dropped the damaged corpus entry {}", file.display()));
        assert!(!file.exists());
    }
}

/// The first release wrote `tests/corpus-1`. Users have such files, so these must never be edited.
#[test]
fn a_corpus_of_format_1_is_read() {
    let stored = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/corpus-1/.");
    let (mut copy, folder) = (command("cp", "-R"), scratch("target/purecheck/corpus/subject"));
    fs::create_dir_all(&folder).unwrap();
    Run::of(copy.arg(stored).arg(folder)).exited(0);
    let run = Run::of(fuzzer("--jobs 1 --confidence 12 stored::").env("BUG", "1")).exited(101);
    run.report("stored::text").says("text = \"größe=zwölf\"\n");
    run.report("stored::bytes").says("bytes = [137, 80, 78, 71, 13, 10, ").says("68, 255]\n");
    run.report("stored::shape").says("shape = Circle { id: 1592651789, radius: -1.");
    run.report("stored::lock").says("step 1 = 31415926\n").says("step 2 = 27182818\n");
    assert!(!run.text.contains("damaged"), "{}", run.text);
}
