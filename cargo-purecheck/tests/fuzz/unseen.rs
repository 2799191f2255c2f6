//! Bugs behind constants that the hooks do not simply hand over.

use std::fs;

use crate::{Run, SUBJECT, fuzz, fuzzer};

#[test]
fn constants_of_any_width_are_found_wherever_the_heap_lies() {
    let mut fuzzer = fuzzer("--jobs 1 --confidence 1e5 unseen::constant");
    Run::of(fuzzer.env("MALLOC_ARENA_MAX", "1")).exited(101).says("0 passed; 5 failed");
}

#[test]
fn a_hashed_word_is_found_with_a_dictionary() {
    fuzz("--confidence 2e4 unseen::hashed").exited(0).says(" cases, lengths up to ");
    fs::write(SUBJECT.join("bad.dict"), "\"from\"\nlateral\n").unwrap();
    fuzz("--dict bad.dict").exited(2).says("bad.dict").says("line 2 is neither");
    fs::write(SUBJECT.join("good.dict"), "\"from\"\r\nkeyword=\"l\\x61teral\"\r\n").unwrap();
    fuzz("--confidence 1e5 --dict good.dict unseen::hashed").exited(101).says("word = \"lateral\"");
}
