//! A newcomer follows the tutorial, block by block.

use std::fs;

use crate::{Run, cargo, scratch};

/// The page's fenced blocks of one language, in their order.
fn blocks<const N: usize>(language: &str) -> [&'static str; N] {
    let fenced = include_str!("../../docs/tutorial.md").split("```").skip(1).step_by(2);
    let found = fenced
        .map(|block| block.split_once('\n').unwrap())
        .filter(|(info, _)| info.split(',').next() == Some(language))
        .map(|(_, text)| text);
    found.collect::<Vec<_>>().try_into().expect("each block of the page has a step here")
}

#[test]
fn the_tutorial_leads_to_the_output_that_it_shows() {
    let [library, first_law, time, second_law, third_law, fix, public] = blocks("rust");
    let [holds, proved, failure, note, saved, fixed, holds_in_tests] = blocks("text");
    let [setup, ..] = blocks::<3>("sh");
    let [lints] = blocks("toml");

    let folder = scratch("clock");
    if folder.exists() {
        fs::remove_dir_all(&folder).unwrap();
    }
    let read = |path: &str| fs::read_to_string(folder.join(path)).unwrap();
    let write = |path: &str, text: &str| {
        let path = folder.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    };
    let append = |path: &str, text: &str| write(path, &format!("{}\n{text}", read(path)));
    let run = |arguments: &str| Run::of(cargo(arguments).current_dir(&folder));
    let test = || run("test -- --show-output");

    // `cargo new` would add the crate to the workspace that contains this folder.
    write("Cargo.toml", "[package]\nname = 'clock'\nedition = '2024'\n\n[workspace]\n");
    write("src/lib.rs", library);
    let add = setup.lines().last().unwrap().split(' ').skip(1);
    let add = add.map(|word| word.replace("../purecheck", env!("CARGO_MANIFEST_DIR")));
    Run::of(cargo("").args(add).current_dir(&folder)).passed();
    append("Cargo.toml", lints);
    write("src/laws.rs", first_law);
    test().passed().says(holds).omits("warning");

    append("src/lib.rs", time);
    append("src/laws.rs", second_law);
    test().passed().says(proved).omits("warning");
    run("build").passed().omits("warning");

    append("src/laws.rs", third_law);
    run("test").failed().says(failure);

    Run::of(cargo("test").env("PURECHECK_SAVE", "1").current_dir(&folder)).failed().says(note);
    let path = note.split_whitespace().last().unwrap();
    assert_eq!(read(path), saved);
    run("test").failed().says(path);

    let faulty = time.split_inclusive('\n').find(|line| line.contains("let hour =")).unwrap();
    write("src/lib.rs", &read("src/lib.rs").replace(faulty, fix));
    let passing = test().passed();
    for line in fixed.lines() {
        passing.says(line);
    }

    write("tests/public.rs", &public.replace("#[within(times())] ", ""));
    test().failed().says("has no default generator");
    write("tests/public.rs", public);
    test().passed().says(holds_in_tests).omits("warning");
}

/// The doc tests compile these examples, but no harness there runs their laws.
#[test]
fn the_patterns_of_choosing_laws_pass() {
    let blocks = include_str!("../../docs/choosing-laws.md").split("```rust\n").skip(1);
    let modules = blocks
        .enumerate()
        .map(|(at, block)| format!("mod block{at} {{ {} }}\n", block.split("```").next().unwrap()));
    let folder = scratch("patterns");
    let manifest = format!(
        "[package]\nname = 'patterns'\nedition = '2024'\n[workspace]\n\
         [dev-dependencies]\npurecheck.path = '{}'",
        env!("CARGO_MANIFEST_DIR")
    );
    fs::create_dir_all(folder.join("src")).unwrap();
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::write(folder.join("src/lib.rs"), modules.collect::<String>()).unwrap();
    Run::of(cargo("test --lib").current_dir(&folder)).passed().says("a_deque_is_a_list ... ok");
}
