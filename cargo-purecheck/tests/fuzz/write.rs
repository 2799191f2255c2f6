//! `cargo purecheck write`, on copies of `tests/sizes` and on packages of a few lines.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{Run, command, copy, scratch};

const PARSER: &str = "pub fn parse(text: &str) -> Option<u8> { text.parse().ok() }";

fn writer(folder: &Path, arguments: &str) -> Command {
    let mut writer = command(env!("CARGO_BIN_EXE_cargo-purecheck"), &format!("write {arguments}"));
    writer.current_dir(folder);
    writer
}

fn write(folder: &Path, arguments: &str) -> Run {
    Run::of(&mut writer(folder, arguments))
}

fn cargo(folder: &Path, arguments: &str) -> Run {
    Run::of(command("cargo", arguments).current_dir(folder).env("PURECHECK_SCALE", "0.5"))
}

fn read(path: PathBuf) -> String {
    fs::read_to_string(path).unwrap()
}

/// A fresh folder with these files.
fn folder(name: &str, files: &[(&str, &str)]) -> PathBuf {
    let folder = scratch(name);
    drop(fs::remove_dir_all(&folder));
    for (path, text) in files {
        fs::create_dir_all(folder.join(path).parent().unwrap()).unwrap();
        fs::write(folder.join(path), text).unwrap();
    }
    let lock = Path::new(env!("CARGO_MANIFEST_DIR")).join("../Cargo.lock");
    fs::copy(lock, folder.join("Cargo.lock")).unwrap();
    folder
}

fn manifest(name: &str, edition: u16, rest: &str) -> String {
    format!("[package]\nname = '{name}'\nversion = '1.0.0'\nedition = '{edition}'\n{rest}\n")
}

fn package(name: &str, file: &str, code: &str) -> PathBuf {
    folder(name, &[("Cargo.toml", &manifest(name, 2024, "[workspace]")), (file, code)])
}

#[test]
fn each_kind_of_law_holds_of_a_correct_crate_and_fails_on_a_broken_one() {
    let sizes = copy("sizes");
    let run = write(&sizes, "").exited(0);
    run.says("wrote tests/laws.rs for sizes 0.3.0: 9 laws, 4 theories and 2 generators")
        .says("processes or the clock:\n    greet\n")
        .says("by its name or its docs:\n    first_letter\n")
        .says("refuses it:\n    documented_does_not_panic: cannot find function")
        .says("Then run:\n    cargo test --test laws\n");
    let laws = read(sizes.join("tests/laws.rs"));
    assert!(laws.contains(r#""GIF89a \"*/ \\ \u{202e} sizes::Size""#), "{laws}");
    cargo(&sizes, "test --test laws").exited(0).says("13 passed");
    cargo(&sizes, "clippy --test laws -- -D warnings -D clippy::pedantic").exited(0);
    Run::of(
        Command::new("rustfmt")
            .args(["--check", "--edition=2021"])
            .arg(sizes.join("tests/laws.rs")),
    )
    .exited(0);

    let broken = cargo(&sizes, "test --test laws --features broken").exited(101);
    for law in [
        "magic_does_not_panic",
        "chunks_next_chunk_does_not_panic",
        "parsing_size_reads_back_what_is_printed",
        "size_from_kilobytes_round_trips",
        "escape_is_undone_by_unescape",
        "HashLaws_for_Size",
        "IteratorLaws_for_Countdown",
        "SerdeLaws_for_Size",
    ] {
        broken.says(&format!("test {law} ... FAILED"));
    }
    assert!(!sizes.join("touched").exists());

    write(&sizes, "").exited(101).says("tests/laws.rs is there already");
    write(&sizes, "--output tests/again.rs").exited(0).says("cargo test --test again");
    assert_eq!(read(sizes.join("tests/again.rs")), laws);
    assert_eq!(read(sizes.join("tests/laws.rs")), laws);

    write(&sizes, "-F extra --output tests/extra.rs")
        .exited(0)
        .says("test --features extra --test extra");
    cargo(&sizes, "test --test extra --features extra is_blank").exited(0).says("1 passed");
    cargo(&sizes, "check --test extra").exited(0);
    write(&sizes, "-F absent --output tests/absent.rs").exited(101).says("no feature `absent`");
}

#[test]
fn a_renamed_dependency_of_an_old_member_is_written_with_the_line_that_adds_purecheck() {
    let dependency = "[dependencies]\nbytes = { package = 'byte-parser', path = '../parser', features = ['on'] }";
    let files = [
        ("Cargo.toml", "[workspace]\nmembers = ['user', 'parser']\nresolver = '3'"),
        ("user/Cargo.toml", &manifest("user", 2015, dependency)),
        ("user/src/main.rs", "fn main() {}"),
        ("parser/Cargo.toml", &manifest("byte-parser", 2024, "[features]\non = []")),
        ("parser/src/lib.rs", &format!("#[cfg(feature = \"on\")] {PARSER}")),
    ];
    let root = folder("members", &files);
    write(&root, "").exited(101).says("with -p: user, byte-parser");
    write(&root, "-p user --of absent").exited(101).says("`cargo add --dev absent`");
    let run = write(&root, "-p user --of byte-parser").exited(0);
    assert_eq!(read(root.join("user/Cargo.toml")), files[1].1);
    let commands = run.text.split_once("Then run:\n").unwrap().1.lines().take(2);
    let script = commands.collect::<Vec<_>>().join(" && ");
    assert!(script.contains("cargo add --dev purecheck"), "{script}");
    Run::of(command("sh", "-c").arg(script).current_dir(&root))
        .exited(0)
        .says("parse_does_not_panic ... ok");
}

#[test]
fn what_cannot_be_read_is_named_and_nothing_is_written() {
    let cases = [
        (package("program", "src/main.rs", "fn main() {}"), "has no library"),
        (package("unbuilt", "src/lib.rs", "pub fn f(_: &str) -> u8 { \"\" }"), "does not build"),
        (package("numbers", "src/lib.rs", "pub fn f(_: u8) {}"), "no law fits numbers 1.0.0"),
    ];
    for (folder, message) in cases {
        write(&folder, "").exited(101).says(message);
        assert!(!folder.join("tests").exists());
    }
}

#[test]
fn an_unknown_format_is_named() {
    let folder = package("future", "src/lib.rs", PARSER);
    let script = "#!/bin/sh\nwhile [ \"$1\" != -o ]; do shift; done\nmkdir -p \"$2\"\n\
                  echo '{\"format_version\": 999}' > \"$2/future.json\"\n";
    fs::write(folder.join("rustdoc"), script).unwrap();
    fs::set_permissions(folder.join("rustdoc"), fs::Permissions::from_mode(0o755)).unwrap();
    let run = Run::of(writer(&folder, "").env("RUSTDOC", folder.join("rustdoc"))).exited(101);
    run.says("this rustdoc writes format 999").says("install a later cargo-purecheck");
}

#[test]
#[ignore = "needs a later compiler, whose folder .ci/slow names in LATER_RUST"]
fn a_later_compiler_gives_the_same_file() {
    let later = PathBuf::from(std::env::var("LATER_RUST").unwrap()).join("bin");
    let sizes = copy("sizes");
    write(&sizes, "").exited(0);
    let path = format!("{}:{}", later.display(), std::env::var("PATH").unwrap());
    let mut writer = writer(&sizes, "--output tests/later.rs");
    writer
        .env("PATH", path)
        .env("CARGO", later.join("cargo"))
        .env("CARGO_TARGET_DIR", scratch("later"));
    Run::of(&mut writer).exited(0);
    assert_eq!(read(sizes.join("tests/later.rs")), read(sizes.join("tests/laws.rs")));
}
