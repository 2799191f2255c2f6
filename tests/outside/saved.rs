//! Saved cases under plain `cargo test`, with each harness.

use std::fs;
use std::path::PathBuf;

use crate::{Run, fixtures, scratch, target};

/// A scratch folder that stands for the package of one test target.
struct Package {
    folder: PathBuf,
    /// With the flag that selects its package.
    target: &'static str,
}

fn packages(test: &str) -> [Package; 2] {
    ["saved_builtin -p saved", "saved_main -p saved"].map(|target| {
        let folder = scratch("saved").join(test).join(target.replace(' ', ""));
        drop(fs::remove_dir_all(&folder));
        fs::create_dir_all(&folder).unwrap();
        Package { folder, target }
    })
}

/// Files as the first release wrote them. Users have such files, so these must never be edited.
fn stored() -> PathBuf {
    fixtures().join("members/saved/format-1")
}

fn case(law: &str) -> String {
    fs::read_to_string(stored().join(format!("{law}.txt"))).unwrap().replace("\r\n", "\n")
}

impl Package {
    fn cases(&self, law: &str) -> String {
        format!("purecheck-cases/{}.laws.{law}", self.target.split(' ').next().unwrap())
    }

    /// Gives the name by which reports know the file.
    fn put(&self, law: &str, contents: impl AsRef<[u8]>) -> String {
        let name = format!("{}/case.txt", self.cases(law));
        fs::create_dir_all(self.folder.join(self.cases(law))).unwrap();
        fs::write(self.folder.join(&name), contents).unwrap();
        name
    }

    fn saved(&self, law: &str) -> Vec<String> {
        let files = fs::read_dir(self.folder.join(self.cases(law))).into_iter().flatten();
        files.map(|file| fs::read_to_string(file.unwrap().path()).unwrap()).collect()
    }

    /// Words with `=` are variables, and the others arguments.
    fn run(&self, words: &str) -> Run {
        let mut command = target(self.target);
        command.env("CARGO_MANIFEST_DIR", &self.folder).env("PURECHECK_CONFIDENCE", "100");
        for word in words.split_whitespace() {
            match word.split_once('=') {
                Some((name, value)) => command.env(name, value),
                None => command.arg(word),
            };
        }
        Run::of(&mut command)
    }
}

#[test]
fn a_case_is_written_only_when_asked() {
    for package in packages("asked") {
        package.run("BUG=1 number").failed().omits("saved as");
        package.run("PURECHECK_SAVE=1 number").passed();
        assert_eq!(fs::read_dir(&package.folder).unwrap().count(), 0);
        for _ in 0..2 {
            package.run("BUG=1 PURECHECK_SAVE=1 number").failed().says("saved as purecheck-cases/");
            assert_eq!(package.saved("number").len(), 1);
        }
    }
    let [_, main] = packages("flag");
    main.run("BUG=1 --save number").failed();
    assert_eq!(main.saved("number"), [case("number").replace("saved_builtin", "saved_main")]);
}

#[test]
fn format_1_fails_first_is_written_alike_and_passes_once_fixed() {
    let choices = |text: &str| text.split_once("clause:").unwrap().1.to_owned();
    for package in packages("format") {
        for file in fs::read_dir(stored()).unwrap() {
            let path = file.unwrap().path();
            let law = path.file_stem().unwrap().to_str().unwrap();
            let name = package.put(law, case(law));
            let run = package.run(&format!("BUG=1 PURECHECK_SAVE=1 laws::{law}")).failed();
            run.says("(falsified)").says(&name);
            // A report folds long runs.
            let arguments = [148, 142].iter().fold(case(law), |text, &count| {
                text.replace(&"0, ".repeat(count), &format!("<{count} times 0>, "))
            });
            let arguments = arguments.lines().filter_map(|line| line.strip_prefix("argument: "));
            // A hash map prints in any order.
            for argument in arguments.filter(|it| !it.starts_with("map")) {
                run.says(&format!("{argument}\n"));
            }
            let written: Vec<String> = package.saved(law).iter().map(|it| choices(it)).collect();
            assert_eq!(written, [choices(&case(law)), choices(&case(law))], "{law}");
        }
        package.run("").passed().says("19 passed").omits("note:").omits("warning");
    }
}

#[test]
fn a_case_that_is_out_of_date_is_named() {
    for package in packages("changed") {
        let name = package.put("number", case("number"));
        let run = package.run("CHANGED=generator number").failed();
        run.says("(unstated)").says(&format!("{name} no longer gives")).says("now give n = 500");
        for law in ["number", "nested"] {
            let name = package.put(law, case(law));
            let run = package.run(&format!("CHANGED=assumption {law} --nocapture")).passed();
            run.says(&format!("{name} no longer meets the assumptions"));
        }
        for (law, old, new) in [
            ("clauses", "clause: 2", "clause: 3"),
            ("function", "x = 0", "x = 1"),
            ("machine", "Push(8)", "Push(9)"),
            ("nested", "[5]", "[6]"),
            ("sets", "3: false", "3: true"),
        ] {
            let name = package.put(law, case(law).replace(old, new));
            package.run(law).failed().says(&format!("{name} no longer gives"));
        }
    }
}

#[test]
fn what_editors_do_to_a_file_does_not_matter() {
    let text = case("text");
    for package in packages("edited") {
        for edited in [
            text.replace('\n', "\r\n"),
            format!("\u{FEFF}{text}"),
            text.replace('\n', " \t\n\n"),
            format!("# A comment.\n{}", text.trim_end()),
        ] {
            let name = package.put("text", edited);
            package.run("BUG=1 laws::text").failed().says("(falsified)").says(&name);
            package.run("laws::text").passed();
        }
    }
}

#[test]
fn a_damaged_file_is_an_error_that_names_it() {
    let text = case("lists");
    for package in packages("damaged") {
        for (damaged, reason) in [
            (text[..text.len() - 9].to_owned(), "it is cut short"),
            (String::new(), "it does not start with"),
            (text.replace("clause", "<<<<<<< HEAD\nclause"), "line 4 is a merge marker"),
            (text.replace("format 1", "format 2"), "it has format 2"),
            (text.replace("format 1", "format 1x"), "it does not start with"),
            (text.clone() + &" ".repeat(16 << 20), "it is over the limit of 16,777,216 bytes"),
        ] {
            let name = package.put("lists", damaged);
            package.run("lists").failed().says("(unstated)").says(&format!("{name}: {reason}"));
        }
    }
}

#[test]
fn a_folder_of_no_law_has_a_warning() {
    for package in packages("orphan") {
        package.put("renamed", case("number"));
        let warning = format!("warning: {} belongs to no law", package.cases("renamed"));
        package.run("number").passed().says(&warning);
    }
}

#[cfg(unix)]
#[test]
fn an_endless_input_is_refused() {
    let [_, main] = packages("endless");
    let run = main.run("number --replay /dev/zero");
    run.failed().says("/dev/zero").says("over the limit");
}
