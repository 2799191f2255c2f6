//! Saved cases under plain `cargo test`, with each harness.

use std::fs;
use std::path::PathBuf;

use crate::{Run, fixtures, scratch, target};

/// A scratch folder that stands for the package of one test target.
pub struct Package {
    pub folder: PathBuf,
    /// With the flag that selects its package.
    target: &'static str,
}

fn packages(test: &str) -> [Package; 2] {
    ["saved_builtin -p saved", "saved_main -p saved"].map(|target| Package::new(test, target))
}

const FORMATS: [u32; 2] = [1, 2];

/// Files as releases have written them. Users have such files, so these must never be edited.
fn stored(format: u32) -> PathBuf {
    fixtures().join(format!("members/saved/format-{format}"))
}

fn case(format: u32, law: &str) -> String {
    fs::read_to_string(stored(format).join(format!("{law}.txt"))).unwrap().replace("\r\n", "\n")
}

impl Package {
    pub fn new(test: &str, target: &'static str) -> Self {
        let folder = scratch("saved").join(test).join(target.replace(' ', ""));
        drop(fs::remove_dir_all(&folder));
        fs::create_dir_all(&folder).unwrap();
        Self { folder, target }
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.folder.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    fn cases(&self, law: &str) -> String {
        format!("purecheck-cases/{}.laws.{law}", self.target.split(' ').next().unwrap())
    }

    /// Gives the name by which reports know the file.
    fn put(&self, law: &str, contents: impl AsRef<[u8]>) -> String {
        let name = format!("{}/case.txt", self.cases(law));
        self.write(&name, contents);
        name
    }

    fn saved(&self, law: &str) -> Vec<String> {
        let files = fs::read_dir(self.folder.join(self.cases(law))).into_iter().flatten();
        files.map(|file| fs::read_to_string(file.unwrap().path()).unwrap()).collect()
    }

    /// Words with `=` are variables, and the others arguments.
    pub fn run(&self, words: &str) -> Run {
        let mut command = target(self.target);
        command.env("CARGO_MANIFEST_DIR", &self.folder).env("PURECHECK_CONFIDENCE", "100");
        command.current_dir(&self.folder);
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
    assert_eq!(main.saved("number"), [case(2, "number").replace("saved_builtin", "saved_main")]);
}

#[test]
fn a_stored_case_fails_first_is_written_in_format_2_and_passes_once_fixed() {
    // A hash map prints in any order. If that is the order of its choices, one line has both.
    let arguments = |text: &str| -> Vec<String> {
        let text = text.replace("argument: map = [", "choices: [");
        let lines = text.lines().skip(2).filter(|it| !it.starts_with("argument: map"));
        lines.map(String::from).collect()
    };
    for (format, package) in FORMATS.into_iter().zip(packages("format")) {
        for file in fs::read_dir(stored(format)).unwrap() {
            let path = file.unwrap().path();
            let law = path.file_stem().unwrap().to_str().unwrap();
            let name = package.put(law, case(format, law));
            let run = package.run(&format!("BUG=1 PURECHECK_SAVE=1 laws::{law}")).failed();
            run.says(&format!("falsified at the saved case {name}"));
            let mut written = package.saved(law);
            written.remove(written.iter().position(|it| *it == case(format, law)).unwrap());
            assert_eq!(arguments(&written.concat()), arguments(&case(2, law)), "{law}");
        }
        package.run("").passed().says("19 passed").omits("note:").omits("warning");
    }
}

#[test]
fn replay_runs_a_saved_case_as_it_is() {
    for format in FORMATS {
        let [_, main] = packages("replayed");
        main.write("find", case(format, "number"));
        let run = main.run("BUG=1 laws::number --replay find").failed();
        run.says("falsified at the saved case find");
        main.run("laws::number --replay find").passed().says("(holds, 1 case)");
        main.write("cut", case(format, "number").replace("\nend", ""));
        main.run("laws::number --replay cut").failed().says("it is cut short");
    }
}

#[test]
fn a_case_outlives_a_change_of_its_generator() {
    for (format, package) in FORMATS.into_iter().zip(packages("carried")) {
        let name =
            package.put("clauses", case(format, "clauses").replace("clause: 2", "clause: 3"));
        package.run("BUG=1 clauses").failed().says(&format!("falsified at the saved case {name}"));
        package.run("clauses").passed().omits("note:");
    }
}

#[test]
fn a_case_that_no_longer_guards_is_named_where_that_is_seen() {
    for (format, package) in FORMATS.into_iter().zip(packages("changed")) {
        let name = package.put("number", case(format, "number"));
        let run = package.run("CHANGED=generator number").failed();
        run.says("(unstated)").says(&format!("{name} no longer gives")).says("now gives `500`");
        for (law, flag) in
            [("number", ""), ("nested", ""), ("number", "-q"), ("number", "--nocapture")]
        {
            let name = package.put(law, case(format, law));
            let run = package.run(&format!("CHANGED=assumption {law} {flag}")).passed();
            let note = format!("{name} no longer meets the assumptions");
            assert_eq!((run.stdout + &run.stderr).matches(&note).count(), 1, "{law} {flag}");
        }
    }
}

#[test]
fn what_editors_do_to_a_file_does_not_matter() {
    for (format, package) in FORMATS.into_iter().zip(packages("edited")) {
        let text = case(format, "text");
        let utf_16 = |bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
            format!("\u{FEFF}{text}").encode_utf16().flat_map(bytes).collect()
        };
        let edits = [
            text.replace('\n', "\r\n"),
            text.replace('\n', "\r"),
            text.replacen(' ', "\u{A0}", 4),
            format!("\u{FEFF}{text}"),
            text.replace('\n', " \t\n\n\t"),
            format!("# A comment.\n{}", text.trim_end()),
        ];
        let encodings = [utf_16(u16::to_le_bytes), utf_16(u16::to_be_bytes)];
        for edited in edits.map(String::into_bytes).into_iter().chain(encodings) {
            let name = package.put("text", edited);
            package.run("BUG=1 laws::text").failed().says("(falsified)").says(&name);
            package.run("laws::text").passed().omits("note:");
        }
    }
}

#[test]
fn a_damaged_file_is_an_error_that_names_it() {
    for (format, package) in FORMATS.into_iter().zip(packages("damaged")) {
        let (text, header) = (case(format, "lists"), format!("format {format}"));
        for (damaged, reason) in [
            (text[..text.len() - 9].to_owned(), "it is cut short"),
            (String::new(), "it does not start with"),
            (text.replace("argument", "<<<<<<< HEAD\nargument"), "line 3 is a merge marker"),
            (text.replace("argument", "arguments"), "line 3 is not understood"),
            (text.replace(&header, "format 3"), "it has format 3"),
            (text.replace(&header, "format 1x"), "it does not start with"),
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
        for folder in [&package.cases("renamed"), "purecheck-cases/gone.laws.renamed"] {
            package.write(&format!("{folder}/case.txt"), case(2, "number"));
            package.run("number").passed().says(&format!("warning: {folder} belongs to no law"));
        }
    }
}

#[test]
fn a_case_guards_after_its_crate_or_file_is_renamed() {
    for package in packages("renamed") {
        let of_old_file = package.cases("number").replace(".laws.", ".old.");
        for (folder, namesake) in [
            ("purecheck-cases/old_name.laws.number", "tests/old-name.rs"),
            (&of_old_file, "members/saved/tests/old.rs"),
        ] {
            package.write(&format!("{folder}/case.txt"), case(2, "number"));
            let run = package.run("BUG=1 number").failed();
            run.says(&format!("falsified at the saved case {folder}/")).says("rename it to saved_");
            // It may have been saved for another law of that name.
            package.run("CHANGED=generator number").passed().says("case.txt was left out");
            package.write(namesake, "");
            package.run("BUG=1 number").failed().omits("at the saved case");
        }
    }
}

#[cfg(unix)]
#[test]
fn an_endless_input_is_refused() {
    let [_, main] = packages("endless");
    let run = main.run("number --replay /dev/zero");
    run.failed().says("/dev/zero").says("over the limit");
}
