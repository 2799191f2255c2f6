//! Seed files under plain `cargo test`, with each harness.

use std::fs;

use crate::saved::Package;

fn packages(test: &str) -> [Package; 2] {
    ["seeds_builtin -p saved", "seeds_main -p saved"].map(|target| Package::new(test, target))
}

#[test]
fn the_first_seed_that_fails_is_named_and_shrunk() {
    for package in packages("order") {
        for name in ["second/a", "first/c", "first/b/deep", "first/.hidden"] {
            package.write(name, "GIF89a and the rest");
        }
        package.write("first/a", "PNG");
        for name in ["first/b/deep", "first/c", "second/a"] {
            let run = package.run("decodes").failed();
            run.says(&format!("falsified at the seed {name},")).says("is_strict = true\n");
            assert!(run.stdout.contains("GIF89a\"\n") || run.stdout.contains("56, 57, 97]\n"));
            package.write(name, "");
        }
        package.run("decodes").passed().omits("note:");
    }
}

#[test]
fn a_folder_that_gives_no_seeds_is_an_error() {
    for package in packages("folders") {
        package.run("ends").failed().says("cannot read the seed folder first: ");
        package.write("first/empty/.gitkeep", "");
        package.run("ends").failed().says("the seed folder first has no file");
        fs::File::create(package.folder.join("first/huge")).unwrap().set_len(33 << 20).unwrap();
        package.run("ends").failed().says("first/huge: it is over the limit of 33,554,432 bytes");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn no_entry_of_a_folder_blocks_or_drives_the_terminal() {
    use std::os::unix::{ffi::OsStrExt, fs::symlink};
    for package in packages("odd") {
        package.write("second/fine", "");
        package.write("first/fine", "");
        let first = package.folder.join("first");
        symlink(".", first.join("again")).unwrap();
        fs::write(first.join(std::ffi::OsStr::from_bytes(b"\xff\x1b[2J")), "GIF89a").unwrap();
        package.run("decodes").failed().says("the seed first/\u{FFFD}\\u{1b}[2J").omits("\x1b");
        crate::Run::of(crate::command("mkfifo").arg(first.join("pipe"))).passed();
        package.run("decodes").failed().says("the seed first/pipe: it is not a file");
    }
}

#[test]
fn a_seed_that_is_left_out_is_named_where_that_is_seen() {
    for package in packages("left") {
        package.write("first/latin", b"caf\xe9");
        package.run("ends").passed().says("the seed first/latin was left out").says("not UTF-8");
    }
}

#[test]
fn a_given_case_that_hangs_is_named_and_an_example_is_not_saved() {
    for package in packages("hung") {
        package.write("first/slow", "for ever");
        package.run("PURECHECK_SAVE=1 pinned").failed().says("at example 1").omits("saved as");
        package.run("PURECHECK_SAVE=1 ends").failed().says("undecided at the seed first/slow");
        package.run("ends").failed().says("undecided at the saved case purecheck-cases/");
    }
}

#[test]
fn a_flag_offers_seeds_to_every_law() {
    let [_, main] = packages("offered");
    main.run("offered --seeds files").failed().says("error: cannot read the seed folder files");
    main.write("files/one", "a GIF89a");
    main.run("offered").passed();
    let run = main.run("offered --seeds files").failed();
    run.says("at the seed files/one").says("text = \"GIF89a\"\n").says("--seeds files\n");
    run.says("offered_in_vain ... ok").says("`--seeds` gives it nothing");
}
