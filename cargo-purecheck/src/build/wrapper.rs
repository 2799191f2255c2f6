//! Stands between cargo and the compiler. `RUSTFLAGS` would instrument the engine too, and
//! override the user's own.

use std::env;
use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};
use purecheck::__command::FAILURE;

use super::Instruments;
use super::config::CargoConfig;
use crate::system;

/// The variables that tell the wrapper of the stubs, of the user's own wrapper, of the
/// command's process, and of the instruments.
const STUBS: &str = "PURECHECK_FUZZ_BUILD";
const INNER: &str = "PURECHECK_INNER_WRAPPER";
const COMMAND: &str = "PURECHECK_COMMAND_ID";
const INSTRUMENTS: &str = "PURECHECK_INSTRUMENTS";

/// A static libc comes before the stubs, too early to learn from them that `memcmp` is needed.
const LINK: &str = "-Clink-arg=-Wl,--wrap=memcmp,--wrap=bcmp,--undefined=memcmp";

/// The calls by which threads start, wait and tell the time go to the scheduler.
const SCHEDULED_CALLS: &str = "syscall pthread_create pthread_join sched_yield sched_getaffinity \
    nanosleep clock_nanosleep clock_gettime getrandom epoll_wait write";

/// Without its attribute on functions, the thread sanitizer's pass only makes a call of each atomic.
const INSTRUMENT_THREADS: [&str; 4] = [
    "-Cpasses=tsan",
    "-Cllvm-args=-tsan-instrument-func-entry-exit=0",
    "-Cllvm-args=-tsan-instrument-memintrinsics=0",
    "-Cllvm-args=-tsan-handle-cxx-exceptions=0",
];

const INSTRUMENT: [&str; 10] = [
    "-Cpasses=sancov-module",
    "-Cllvm-args=-sanitizer-coverage-level=3",
    "-Cllvm-args=-sanitizer-coverage-trace-pc-guard",
    "-Cllvm-args=-sanitizer-coverage-trace-compares",
    // Pruning also hides a comparison that decides whether a loop goes on, as in `any` or `find`.
    "-Cllvm-args=-sanitizer-coverage-prune-blocks=0",
    // Conditions that are folded into one branch show no progress.
    "-Cllvm-args=-simplifycfg-branch-fold-threshold=0",
    // A short `memcmp` would be expanded after instrumentation, and no keyword seen.
    "-Cllvm-args=-max-loads-per-memcmp=0",
    "-Cllvm-args=-max-loads-per-memcmp-opt-size=0",
    // These checks stay on even if a profile turns them off for one package.
    "-Cdebug-assertions=on",
    "-Coverflow-checks=on",
];

pub(super) fn install(
    cargo: &mut Command,
    config: &CargoConfig,
    stubs: &Path,
    instruments: &Instruments,
) -> Result<()> {
    cargo.env(INSTRUMENTS, serde_json::to_string(instruments)?);
    cargo.env("RUSTC_WRAPPER", env::current_exe()?).env(STUBS, stubs);
    cargo.env(INNER, config.wrapper().unwrap_or_default());
    cargo.env(COMMAND, std::process::id().to_string());
    Ok(())
}

/// Whether the caller is the cargo that the command has started. Build scripts and macros inherit
/// the wrapper, and what they compile is no part of the tests.
fn is_for_the_tests() -> bool {
    system::grandparent() == env::var(COMMAND).ok()
}

fn inner() -> Option<OsString> {
    env::var_os(INNER).filter(|path| !path.is_empty())
}

/// Builds hooks that do nothing, for the programs that have instrumented code but no purecheck.
/// That also shows whether the compiler takes the flags.
pub(super) fn build_stubs(config: &CargoConfig, triple: &str, folder: &Path) -> Result<PathBuf> {
    let library = folder.join(format!("libstubs-{}.a", super::PROFILE));
    if library.exists() {
        return Ok(library);
    }
    fs::create_dir_all(folder)?;
    let scratch = tempfile::tempdir_in(folder)?;
    let (source, built) = (scratch.path().join("stubs.rs"), scratch.path().join("libstubs.rlib"));
    fs::write(&source, include_str!("stubs.rs.in"))?;
    let rustc = config.rustc();
    for flags in [&INSTRUMENT[..], &[]] {
        let mut command = Command::new(&rustc);
        command
            .args(["--edition=2024", "--crate-type=rlib", "-O", "--target", triple, "-o"])
            .args([&built, &source]);
        let output = command
            .args(flags)
            .output()
            .with_context(|| format!("cannot start {}", rustc.display()))?;
        ensure!(
            output.status.success(),
            "the compiler cannot instrument for {triple}:\n{}",
            String::from_utf8_lossy(&output.stderr)
        );
    }
    fs::rename(built, &library)?;
    Ok(library)
}

/// Runs the compiler, if this program was started as its wrapper.
pub(super) fn compile() -> Option<Result<ExitCode>> {
    let stubs = env::var_os(STUBS)?;
    let words: Vec<OsString> = inner().into_iter().chain(env::args_os().skip(1)).collect();
    let (program, arguments) = words.split_first()?;
    let mut command = Command::new(program);
    command.args(arguments);
    if is_for_the_tests() {
        let instruments = serde_json::from_str(&env::var(INSTRUMENTS).ok()?).ok()?;
        let flags = added(arguments, &stubs, &instruments);
        // A stable compiler has the sanitizer, but accepts its `-Z` flag only with `RUSTC_BOOTSTRAP`.
        if flags.iter().any(|flag| flag.as_encoded_bytes().starts_with(b"-Z")) {
            command.env("RUSTC_BOOTSTRAP", "1");
        }
        command.args(flags);
    }
    let status = command.status().with_context(|| format!("cannot start {}", program.display()));
    Some(status.map(|it| {
        ExitCode::from(it.code().and_then(|code| u8::try_from(code).ok()).unwrap_or(FAILURE))
    }))
}

fn added(arguments: &[OsString], stubs: &OsStr, instruments: &Instruments) -> Vec<OsString> {
    // Cargo puts a long command line in a file.
    let unfolded = |word: &OsString| match word.to_string_lossy() {
        word if word.starts_with('@') => {
            fs::read_to_string(&word[1..]).unwrap_or_default().lines().map(String::from).collect()
        }
        word => vec![word.into_owned()],
    };
    let words: Vec<String> = arguments.iter().flat_map(unfolded).collect();
    let value =
        |flag: &str| words.iter().skip_while(|word| *word != flag).nth(1).map(String::as_str);
    // Build scripts and macros have no `--target`, and cargo's queries of the compiler have no `--emit`.
    let is_cargos = words.iter().any(|word| word.starts_with("--emit=dep-info"));
    let (Some(name), Some(triple), true) = (value("--crate-name"), value("--target"), is_cargos)
    else {
        // A query still gets the cfgs, since cargo uses its answer to pick dependencies and inform
        // build scripts.
        return instruments
            .cfg_flags()
            .filter(|_| value("--target").is_some())
            .map(OsString::from)
            .collect();
    };
    // A user's test may have the name of the engine, but not its package too.
    let is_engine = matches!(
        (name, env::var("CARGO_PKG_NAME").as_deref()),
        ("purecheck", Ok("purecheck")) | ("purecheck_core", Ok("purecheck-core"))
    );
    let mut flags = if is_engine { vec!["--cfg=purecheck_fuzz"] } else { INSTRUMENT.to_vec() };
    let wraps = SCHEDULED_CALLS.split(' ').map(|name| format!(",--wrap={name},--undefined={name}"));
    let link_threads = wraps.fold(String::from("-Clink-arg=-Wl"), |all, wrap| all + &wrap);
    if triple.starts_with("x86_64") || triple.starts_with("aarch64") {
        flags.extend(INSTRUMENT_THREADS.iter().filter(|_| !is_engine));
        flags.push(&link_threads);
    }
    let mut library = OsString::from("-Clink-arg=");
    library.push(stubs);
    let own = instruments.flags(is_engine).into_iter().map(OsString::from);
    flags.iter().chain(&[LINK]).map(OsString::from).chain(own).chain([library]).collect()
}
