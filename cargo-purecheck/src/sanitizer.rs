//! Sets up the address sanitizer, and makes its reports readable.

use std::fmt::Write;
use std::process::Command;

/// The megabytes of freed blocks that are held back, so that a use of them is seen.
const QUARANTINE: u64 = 64;
/// The megabytes of the sanitizer's own tables.
const TABLES: u64 = 64;
/// One byte of shadow memory covers this many bytes of the program's.
const SHADOWED: u64 = 8;
/// The symbolizers of LLVM and of GNU binutils, in the order in which they are tried.
const SYMBOLIZERS: [&str; 2] = ["llvm-addr2line", "addr2line"];
/// The modules from which the engine calls a law, and starts its thread.
const ENGINE: [&str; 2] = ["purecheck::registry::", "purecheck::runner::"];

/// Makes the sanitizer enforce a worker's memory limit of `bytes`. The system's limit would count
/// the terabytes that the sanitizer reserves.
pub fn configure(command: &mut Command, bytes: u64) {
    let megabytes = bytes >> 20;
    let resident = megabytes + megabytes / SHADOWED + QUARANTINE + TABLES;
    let users = std::env::var("ASAN_OPTIONS").unwrap_or_default();
    // Symbolizing is off, because doing it for every candidate would leave little time for shrinking.
    let options = format!(
        "symbolize=0:print_legend=0:leak_check_at_exit=0:allocator_may_return_null=1:\
         max_allocation_size_mb={megabytes}:hard_rss_limit_mb={resident}:\
         quarantine_size_mb={QUARANTINE}:{users}"
    );
    command.env("ASAN_OPTIONS", options);
}

/// The margin, program and offset of a line such as `#0 0x55 (/a/b+0x1f) (BuildId: 9)`.
fn frame(line: &str) -> Option<(&str, &str, &str)> {
    let (margin, rest) = line.split_once('#')?;
    rest.split_once(" 0x")?.0.parse::<u32>().ok()?;
    let (program, rest) = rest.split_once("  (")?.1.rsplit_once('+')?;
    Some((margin, program, rest.split_once(')')?.0))
}

/// For each frame, the functions that have been inlined there and their places, innermost first.
fn look_up(program: &str, offsets: &[&str]) -> Option<Vec<Vec<(String, String)>>> {
    let output = SYMBOLIZERS.iter().find_map(|tool| {
        let output = Command::new(tool).args(["-aifCe", program]).args(offsets).output();
        output.ok().filter(|it| it.status.success())
    })?;
    let text = format!("\n{}", String::from_utf8_lossy(&output.stdout));
    let calls = |frame: &str| {
        let lines: Vec<&str> = frame.lines().skip(1).collect();
        lines.chunks_exact(2).map(|it| (it[0].into(), it[1].into())).collect()
    };
    Some(text.split("\n0x").skip(1).map(calls).collect())
}

/// One stack, from its innermost frame to the engine, and without the frames of std.
fn stack(frames: &[(&str, &str, &str)]) -> Option<String> {
    let (mut text, current) = (String::new(), std::env::current_dir().unwrap_or_default());
    let current = format!("{}/", current.display());
    for frames in frames.chunk_by(|a, b| a.1 == b.1) {
        let (margin, program, _) = frames[0];
        let offsets: Vec<&str> = frames.iter().map(|it| it.2).collect();
        for (function, place) in look_up(program, &offsets)?.into_iter().flatten() {
            let place = place.split(" (discriminator").next().unwrap_or_default();
            if place.contains("purecheck-core") || ENGINE.iter().any(|it| function.contains(it)) {
                return Some(format!("{text}{margin}in purecheck\n"));
            } else if place.contains("/compiler-rt/") {
                let _ = writeln!(
                    text,
                    "{margin}{}",
                    function.trim_start_matches('_').trim_start_matches("interceptor_")
                );
            } else if !place.starts_with("/rustc/") && !place.starts_with("??") {
                let place = place.strip_prefix(&current).unwrap_or(place);
                let _ = writeln!(text, "{margin}{function} at {place}");
            }
        }
    }
    Some(text)
}

/// A report with names and lines for a sanitizer's addresses, and without its map of the shadow.
pub fn readable(report: &str) -> String {
    if !report.contains("Sanitizer: ") {
        return report.into();
    }
    let is_shadow = |line: &&str| {
        let line = line.trim_start_matches([' ', '|', '=', '>']);
        line.starts_with("Shadow bytes around") || (line.starts_with("0x") && line.contains(": "))
    };
    let lines: Vec<&str> = report.lines().filter(|line| !is_shadow(line)).collect();
    let (mut text, mut is_unnamed) = (String::new(), false);
    for lines in lines.chunk_by(|a, b| frame(a).is_some() && frame(b).is_some()) {
        let frames: Vec<_> = lines.iter().copied().filter_map(frame).collect();
        let named = (!frames.is_empty()).then(|| stack(&frames));
        is_unnamed |= named == Some(None);
        text += &named.flatten().unwrap_or_else(|| lines.join("\n") + "\n");
    }
    if is_unnamed {
        text +=
            "note: to see lines for these addresses, install `addr2line`, which is in binutils\n";
    }
    text
}
