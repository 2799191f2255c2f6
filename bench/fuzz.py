"""Measures `cargo purecheck fuzz`: the bugs that it finds, its speed on large inputs, and its use of cores and memory."""

import argparse
import os
import random
import re
import resource
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

import animations

BENCH = Path(__file__).resolve().parent
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", BENCH / "target")).resolve()
# The workloads run as copies here, so that no saved case lands in the checkout.
SCRATCH = TARGET / "fuzz"
COMMAND = TARGET / "release/cargo-purecheck"
ENVIRONMENT = {
    **{name: value for name, value in os.environ.items() if not name.startswith("PURECHECK_")},
    "CARGO_TARGET_DIR": str(SCRATCH / "target"),
    "RUST_BACKTRACE": "0",
}

DEEP_CASES = 1_000_000
REAL_CASES = 100_000
LIBFUZZER_SECONDS = 40
# The cases of each size of input, in bytes.
LARGE_CASES = {64: 1_000_000, 4096: 200_000, 65536: 40_000, 1048576: 2_000}
LIBFUZZER_FLAGS = [
    "-Cpasses=sancov-module",
    "-Cllvm-args=-sanitizer-coverage-level=4",
    "-Cllvm-args=-sanitizer-coverage-inline-8bit-counters",
    "-Cllvm-args=-sanitizer-coverage-pc-table",
    "-Cllvm-args=-sanitizer-coverage-trace-compares",
    "-Cllvm-args=-sanitizer-coverage-stack-depth",
    "-Cllvm-args=-simplifycfg-branch-fold-threshold=0",
    "-Ccodegen-units=1",
    "-Cdebug-assertions",
    "-Coverflow-checks",
    "--cfg=fuzzing",
]
LIBFUZZER_TARGET = """#![no_main]
#[path = "../../../laws/{law}.rs"]
mod law;
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {{
    {body}
}});
"""
LIBFUZZER_BODIES = {
    "text: String": "if let Ok(text) = std::str::from_utf8(bytes) {{ assert!(law::{law}(text.into())); }}",
    "bytes: Vec<u8>": "assert!(law::{law}(bytes.into()));",
}


@dataclass
class Find:
    cases: int
    seconds: float


# The outcome on each seed.
Finds = list[Find | None]


def run(*command: str | Path, folder: Path, **variables: str) -> str:
    """All that the command prints, whatever its status."""
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    return subprocess.run(command, cwd=folder, env=ENVIRONMENT | variables, errors="replace", **streams).stdout


def build(*arguments: str, folder: Path, **variables: str) -> None:
    command = ["cargo", "build", "--quiet", "--release", *arguments]
    if subprocess.run(command, cwd=folder, env=ENVIRONMENT | variables).returncode != 0:
        sys.exit(f"error: {' '.join(command)} failed")


def number(pattern: str, output: str) -> float:
    match = re.search(pattern, output)
    if not match:
        sys.exit(f"{output}\nerror: nothing above matches {pattern}")
    return float(match[1].replace(",", ""))


def laws_of(workload: str, chosen: list[str] | None = None) -> dict[str, str]:
    """The parameters of each law, by its name."""
    source = (BENCH / workload / "laws/mod.rs").read_text()
    laws = dict(re.findall(r"^ +\$each!\((\w+), \((.*?)\)[,)]", source, re.MULTILINE))
    for name in set(chosen or []) - set(laws):
        sys.exit(f"error: {workload} has no law named '{name}'")
    return {name: laws[name] for name in chosen or laws}


def copy(workload: str, versions: str, name: str) -> Path:
    """A fresh copy of one crate of a workload, which still depends on this checkout."""
    shutil.rmtree(SCRATCH / name, ignore_errors=True)
    shutil.copytree(BENCH / workload, SCRATCH / name, ignore=shutil.ignore_patterns("target", "purecheck-cases"))
    manifest = SCRATCH / name / versions / "Cargo.toml"
    outside = r'"(\.\./\.\./[^"]*)"'
    origin = BENCH / workload / versions
    manifest.write_text(re.sub(outside, lambda it: f"'{(origin / it[1]).resolve()}'", manifest.read_text()))
    return manifest.parent


def afresh(crate: Path, law: str, *flags: str) -> list[str | Path]:
    """Drops the corpus and the saved cases, and gives the command that searches this law."""
    shutil.rmtree(crate / "purecheck-cases", ignore_errors=True)
    shutil.rmtree(SCRATCH / "target/purecheck/corpus", ignore_errors=True)
    return [COMMAND, "purecheck", "fuzz", "--no-default-features", "--test=laws", "--exact", law, *flags]


def purecheck(crate: Path, law: str, seed: int, cases: int) -> Find | None:
    output = run(*afresh(crate, law, "--jobs=1", f"--seed={seed}", f"--confidence={cases}"), folder=crate)
    if "test result: ok. 1 passed" in output:
        return None
    # The command prints hundredths of a second, and a ratio needs more than zero.
    seconds = max(number(r"finished in ([\d.]+)s", output), 0.01)
    return Find(int(number(r"at case ([\d,]+)", output)), seconds)


def build_libfuzzer(laws: dict[str, str]) -> Path:
    """The folder of the targets. Each law has its own, as libFuzzer scans all of a program's counters after each case."""
    crate = copy("deep-bugs", "buggy", "libfuzzer")
    manifest = crate / "Cargo.toml"
    manifest.write_text(manifest.read_text().replace("[dependencies]", '[dependencies]\nlibfuzzer-sys = "0.4"'))
    (crate / "src/bin").mkdir(parents=True)
    for law, parameters in laws.items():
        body = LIBFUZZER_BODIES[parameters].format(law=law)
        (crate / f"src/bin/{law}.rs").write_text(LIBFUZZER_TARGET.format(law=law, body=body))
    return instrument(crate)


def instrument(crate: Path, *flags: str) -> Path:
    """Builds a crate's programs for libFuzzer, and gives their folder."""
    # With a target named, build scripts are not instrumented.
    host = re.findall(r"host: (\S+)", run("rustc", "-vV", folder=crate))[0]
    build("--bins", f"--target={host}", *flags, folder=crate, RUSTFLAGS=" ".join(LIBFUZZER_FLAGS))
    return SCRATCH / "target" / host / "release"


def libfuzzer(program: Path, seed: int, *corpus: Path, **variables: str) -> Find | None:
    limits = [f"-runs={DEEP_CASES}", f"-max_total_time={LIBFUZZER_SECONDS}", f"-timeout={LIBFUZZER_SECONDS}"]
    start = time.perf_counter()
    output = run(program, *corpus, *limits, f"-seed={seed}", "-print_final_stats=1", folder=SCRATCH, **variables)
    seconds = time.perf_counter() - start
    cases = int(number(r"number_of_executed_units: *(\d+)", output))
    return Find(cases, seconds) if "Test unit written" in output else None


def cells(finds: Finds) -> str:
    cases = " / ".join(f"{it.cases:,}" if it else "missed" for it in finds)
    seconds = " / ".join(f"{it.seconds:.2f}" if it else "-" for it in finds)
    return f"{cases} | {seconds}"


def deep(options: argparse.Namespace) -> None:
    laws, seeds = laws_of("deep-bugs", options.laws), range(1, options.seeds + 1)
    crate, targets = copy("deep-bugs", "buggy", "deep"), None if options.alone else build_libfuzzer(laws)
    peer = targets and (lambda law, seed: libfuzzer(targets / law, seed))
    race("Deep bug", crate, laws, seeds, peer)


def seeded(options: argparse.Namespace) -> None:
    crate = copy("seeded-bugs", "viewer", "seeded")
    bugs = dict(re.findall(r"^ +(\w+): (\d+),", (crate / "src/laws.rs").read_text(), re.MULTILINE))
    animations.write(crate / "seeds")
    program = instrument(crate, "--features=libfuzzer") / "peer"

    def peer(law: str, seed: int) -> Find | None:
        # libFuzzer adds to the folder that it is given.
        shutil.rmtree(crate / "corpus", ignore_errors=True)
        return libfuzzer(program, seed, animations.write(crate / "corpus"), BUG=bugs[law])

    race("Planted bug", crate, options.laws or bugs, range(1, options.seeds + 1), peer)


def race(title: str, crate: Path, laws: Iterable[str], seeds: range, peer: Callable[[str, int], Find | None] | None) -> None:
    """Prints the table of both fuzzers' finds."""
    print(f"| {title} | purecheck, cases | seconds | libFuzzer, cases | seconds |\n|---|---|---|---|---|")
    rows: list[tuple[Finds, Finds]] = []
    for law in laws:
        ours = [purecheck(crate, law, seed, DEEP_CASES) for seed in seeds]
        theirs = [peer and peer(law, seed) for seed in seeds]
        rows.append((ours, theirs))
        print(f"| `{law}` | {cells(ours)} | {cells(theirs) if peer else 'not run | -'} |", flush=True)
    counts = [sum(map(all, column)) for column in zip(*rows)]
    print(f"| found on every seed | {counts[0]} | | {counts[1]} | |")
    shared = [(ours, theirs) for ours, theirs in rows if all(ours + theirs)]
    ratios = [our.seconds / their.seconds for row in shared for our, their in zip(*row)]
    mean = f"{geometric_mean(ratios):.2f}" if ratios else "-"
    print(f"| time over libFuzzer's, geometric mean of the {len(shared)} that both always find | | {mean} | | 1 |")


def real(options: argparse.Namespace) -> None:
    laws, seeds = laws_of("real-bugs", options.laws), range(1, options.seeds + 1)
    crate = copy("real-bugs", "buggy", "real")
    print("| Real bug | purecheck, cases | seconds |\n|---|---|---|")
    count = 0
    for law in laws:
        finds = [purecheck(crate, law, seed, REAL_CASES) for seed in seeds]
        count += all(finds)
        print(f"| `{law}` | {cells(finds)} |", flush=True)
    print(f"| found on every seed | {count} | |")


def processor_seconds(*command: str | Path, folder: Path, success: str, **variables: str) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output = run(*command, folder=folder, **variables)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if success not in output:
        sys.exit(f"{output}\nerror: the search did not pass")
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def large(_: argparse.Namespace) -> None:
    crate = copy("large-inputs", "chunks", "large")
    peer = instrument(crate, "--features=libfuzzer") / "peer"

    def ours(size: int, cases: int) -> float:
        command = afresh(crate, f"of_{size}", "--jobs=1", f"--confidence={cases}")
        return processor_seconds(*command, folder=crate, success="test result: ok. 1 passed")

    def theirs(size: int, cases: int) -> float:
        seeds = crate / "seeds"
        shutil.rmtree(seeds, ignore_errors=True)
        seeds.mkdir()
        (seeds / "first").write_bytes(random.Random(size).randbytes(size))
        flags = [f"-runs={cases}", f"-max_len={size}", "-len_control=0", "-seed=1"]
        return processor_seconds(peer, seeds, *flags, folder=crate, success="Done", SIZE=str(size))

    ours(64, 1)  # This builds the laws.
    print("| Bytes | Cases | purecheck, µs a case | libFuzzer | purecheck / libFuzzer |\n|---|---|---|---|---|")
    for size, cases in LARGE_CASES.items():
        own, other = [1e6 * (search(size, cases) - search(size, 1)) / cases for search in (ours, theirs)]
        print(f"| {size:,} | {cases:,} | {own:.1f} | {other:.1f} | {own / other:.2f} |", flush=True)


def rate(crate: Path, law: str, jobs: int, seconds: int) -> float:
    output = run(*afresh(crate, law, f"--jobs={jobs}", f"--time={seconds}"), folder=crate)
    return number(r"holds, ([\d,]+) cases", output) / number(r"finished in ([\d.]+)s", output)


def peak_of_searches() -> float:
    """The greatest high-water mark, in megabytes, of the test programs that now run from the scratch folder."""
    kilobytes = 0
    for process in Path("/proc").glob("[0-9]*"):
        try:
            program = (process / "exe").readlink()
            if program.is_relative_to(SCRATCH) and program.name.startswith("laws-"):
                marks = re.findall(r"VmHWM:\s*(\d+)", (process / "status").read_text())
                kilobytes = max([kilobytes, *map(int, marks)])
        except OSError:
            continue  # It has ended, or is another user's.
    return kilobytes / 1024


def peaks(crate: Path, law: str, seconds: int) -> tuple[float, float]:
    """The peak memory of a search after a tenth of the time, and after all of it. The law is already built."""
    command = afresh(crate, law, "--jobs=1", f"--time={seconds}")
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, cwd=crate, env=ENVIRONMENT, text=True, **streams) as child:
        next((line for line in child.stdout if line.startswith("fuzzing")), None)
        start, early, late = time.perf_counter(), 0.0, 0.0
        while child.poll() is None:
            late = max(late, peak_of_searches())
            early = late if time.perf_counter() - start <= seconds / 10 else early
            time.sleep(0.1)
        if child.returncode != 0:
            sys.exit(f"{child.stdout.read()}\nerror: the search of {law} failed")
    return early, late


def jobs(options: argparse.Namespace) -> None:
    crate = copy("deep-bugs", "fixed", "jobs")
    rates = [[rate(crate, law, count, options.rate_seconds) for count in (1, 2)] for law in laws_of("deep-bugs")]
    ratios = [two / one for one, two in rates]
    spread = f"{geometric_mean(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})"
    print("| The deep bugs' fixed versions | Measured |\n|---|---|")
    print(f"| cases a second, two jobs / one, geometric mean of the {len(ratios)} laws | {spread} |", flush=True)
    seconds = options.memory_seconds
    early, late = peaks(crate, options.law, seconds)
    print(f"| peak memory of a search of `{options.law}` after {seconds / 10:g} s, {seconds} s | {early:.1f} MB, {late:.1f} MB |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    sections = parser.add_subparsers(required=True)
    for section in (deep, real, seeded):
        hunt = sections.add_parser(section.__name__, help=f"the cases and the time to each {section.__name__} bug")
        hunt.add_argument("laws", nargs="*", help="only these laws")
        hunt.add_argument("--seeds", type=int, default=3, help="how many seeds, from 1")
        hunt.set_defaults(section=section)
        if section is deep:
            hunt.add_argument("--alone", action="store_true", help="leave libFuzzer out")
    sections.add_parser("large", help="the time of a case, by the size of its input").set_defaults(section=large)
    load = sections.add_parser("jobs", help="two jobs against one, and the memory of a long search")
    load.add_argument("--law", default="regex_ast", choices=laws_of("deep-bugs"), help="whose memory is read")
    load.add_argument("--rate-seconds", type=int, default=10, help="the time for each law and count of jobs")
    load.add_argument("--memory-seconds", type=int, default=600, help="memory is read after this, and after a tenth")
    load.set_defaults(section=jobs)
    options = parser.parse_args()
    build("--package=cargo-purecheck", folder=BENCH.parent, CARGO_TARGET_DIR=str(TARGET))
    options.section(options)


if __name__ == "__main__":
    main()
