"""Measures whole test crates, which it generates: their build times, and the runner's costs."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BODY = "{ xs.len() + usize::from(n) + %d >= xs.len() }"
# The README's line. Without it, each law raises a warning, and printing those would be timed.
QUIET_INVENTORY = """[lints.rust]
unexpected_cfgs = { level = "warn", check-cfg = ['cfg(target_os, values("qnx"))'] }
"""


@dataclass
class Framework:
    dependencies: str
    header: str
    law: str


FRAMEWORKS = {
    "purecheck": Framework(
        f"purecheck = {{ path = '{ROOT}' }}",
        "use purecheck::prelude::*;",
        "#[meta] fn law_%d(xs: Vec<u8>, n: u16) -> bool " + BODY,
    ),
    "quickcheck with its macro": Framework(
        'quickcheck = "1.1"\nquickcheck_macros = "1"',
        "use quickcheck_macros::quickcheck;",
        "#[quickcheck] fn law_%d(xs: Vec<u8>, n: u16) -> bool " + BODY,
    ),
    "proptest with its derive": Framework(
        'proptest = "1.12"\nproptest-derive = "0"',
        "use proptest::prelude::*;",
        "proptest! { #[test] fn law_%d(xs: Vec<u8>, n: u16) { let holds = " + BODY + "; prop_assert!(holds); } }",
    ),
}


@dataclass
class Cost:
    wall: float
    processor: float


def cost(folder: Path, *command: str, **variables: str) -> Cost:
    environment = {**os.environ, **variables, "CARGO_TARGET_DIR": str(folder / "target")}
    start = time.perf_counter()
    child = subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status != 0:
        sys.exit(f"error: {' '.join(command)} failed")
    return Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime)


def write(folder: Path, dependencies: str, source: str, harness: bool) -> None:
    (folder / "Cargo.toml").write_text(
        f'[package]\nname = "laws"\nedition = "2024"\n[dependencies]\n{dependencies}\n'
        f'[[test]]\nname = "laws"\npath = "laws.rs"\nharness = {str(harness).lower()}\n[workspace]\n'
        + QUIET_INVENTORY
    )
    (folder / "laws.rs").write_text(source)


def laws(framework: Framework, count: int, salt: int = 0) -> str:
    each = [framework.law % (n, n + (salt if n == 0 else 0)) for n in range(count)]
    return "\n".join([framework.header, *each])


def build(folder: Path, **variables: str) -> Cost:
    return cost(folder, "cargo", "test", "--quiet", "--no-run", **variables)


def builds(scratch: Path) -> None:
    rows: dict[str, list[float]] = {}
    folders = {scratch / name.split()[0]: framework for name, framework in FRAMEWORKS.items()}
    for folder, framework in folders.items():
        folder.mkdir()
        write(folder, framework.dependencies, laws(framework, 1), True)
        cost(folder, "cargo", "fetch", "--quiet")

    def clean(folder: Path, incremental: str) -> float:
        shutil.rmtree(folder / "target", ignore_errors=True)
        return build(folder, CARGO_INCREMENTAL=incremental).processor

    # Cargo compiles a path dependency incrementally, which costs more, and no other kind.
    for incremental, row in [("0", "clean, nothing incremental"), ("1", "clean, purecheck as a path dependency")]:
        rounds = [[clean(folder, incremental) for folder in folders] for _ in range(3)]
        rows[row] = [min(times) for times in zip(*rounds)]

    def suite(folder: Path, count: int) -> list[float]:
        shutil.rmtree(folder / "target/debug/incremental")
        times = []
        for salt in (0, 1):
            (folder / "laws.rs").write_text(laws(folders[folder], count, salt))
            times.append(build(folder).processor)
        return times

    for count in (100, 1000):
        # purecheck and quickcheck take turns. proptest is too slow for that, and runs once.
        *rivals, slow = folders
        rounds = [[suite(folder, count) for folder in rivals] for _ in range(5)]
        best = [[min(it) for it in zip(*times)] for times in zip(*rounds)] + [suite(slow, count)]
        rows[f"a crate of {count} laws"], rows[f"{count} laws, after one is edited"] = map(list, zip(*best))
    ratios = "purecheck / quickcheck | purecheck / proptest"
    print(f"| Processor seconds, debug | {' | '.join(FRAMEWORKS)} | {ratios} |\n|---|---|---|---|---|---|")
    for row, times in rows.items():
        print(f"| {row} | {' | '.join(f'{it:.1f}' for it in times)} | {times[0] / times[1]:.2f} | {times[0] / times[2]:.2f} |")


def runner(folder: Path) -> None:
    framework = FRAMEWORKS["purecheck"]

    def suite(source: str) -> str:
        write(folder, framework.dependencies, source + "\npurecheck::main!();", False)
        build(folder)
        return str(next(it for it in (folder / "target/debug/deps").glob("laws-*") if not it.suffix))

    def best(*commands: list[str]) -> list[float]:
        rounds = [[cost(folder, *command).wall for command in commands] for _ in range(7)]
        return [min(times) for times in zip(*rounds)]

    print("| Runner, debug | Measured |\n|---|---|")
    program = suite(laws(framework, 100))
    one, two = [program, "--test-threads=1"], [program, "--test-threads=2"]
    inside, supervised, parallel = best([*one, "--in-process"], one, two)
    print(f"| 100 cheap laws, supervised / in process | {supervised:.2f} s / {inside:.2f} s = {supervised / inside:.2f} |")
    print(f"| the same, one thread / two | {supervised:.2f} s / {parallel:.2f} s = {supervised / parallel:.2f} |")
    (overhead,) = best([suite(laws(framework, 1000)), "--test-threads=1", "--confidence=1"])
    print(f"| 1,000 laws of one case, on one thread | {overhead:.2f} s |")

    suite(
        framework.header
        + "#[meta] fn plain(xs: Vec<u8>, n: u16) -> bool " + BODY % 0
        + "#[meta] fn guided(a: Vec<u8>, b: Vec<u8>) { assume!(a.is_sorted() && a.len() < b.len()); }"
    )
    release = ["cargo", "test", "--quiet", "--no-run", "--release"]
    cost(folder, *release)
    program = str(next(it for it in (folder / "target/release/deps").glob("laws-*") if not it.suffix))
    for law in ("plain", "guided"):
        peaks = [peak(program, law, f"--confidence=1e{power}") for power in (6, 7)]
        print(f"| peak memory of a {law} law at confidence 10^6, 10^7 (release) | {peaks[0]:.1f} MB, {peaks[1]:.1f} MB |")


LARGE_FAILURE = """
#[meta(refuted)]
fn large(#[within(vec_of(any::<u8>(), ..=1_000_000))] bytes: Vec<u8>) -> bool { bytes.len() < 1_000_000 }
purecheck::main!();
"""


def growth(folder: Path) -> None:
    framework = FRAMEWORKS["purecheck"]

    def program(source: str, harness: bool) -> str:
        write(folder, framework.dependencies, framework.header + source, harness)
        build(folder)
        programs = (it for it in (folder / "target/debug/deps").glob("laws-*") if not it.suffix)
        return str(max(programs, key=lambda it: it.stat().st_mtime))

    print("| Growth, debug | Measured |\n|---|---|")
    large = program(LARGE_FAILURE, False)
    seconds = cost(folder, large, "--in-process").processor
    print(f"| finding and shrinking a failure that needs a megabyte | {seconds:.1f} s, {peak(large):.0f} MB |")
    times = []
    for count in (1000, 10_000):
        suite = program("".join(f"#[meta] fn law_{n}(flag: bool) -> bool {{ flag || !flag }}" for n in range(count)), True)
        times.append(min(cost(folder, suite, "--test-threads=1").processor for _ in range(3)))
    print(f"| 10,000 laws / 1,000, under the built-in harness | {times[1]:.2f} s / {times[0]:.2f} s = {times[1] / times[0]:.1f} |")


def profile(folder: Path) -> None:
    suite = ["cargo", "test", "--quiet", f"--manifest-path={ROOT / 'Cargo.toml'}", "--test=patch_theory"]
    cost(folder, "cargo", "fetch", "--quiet", f"--manifest-path={ROOT / 'Cargo.toml'}")
    print("| The patch suite, processor seconds | Clean build | Run |\n|---|---|---|")
    for level in (None, "1", "3"):
        variables = {"CARGO_PROFILE_TEST_OPT_LEVEL": level} if level else {}
        shutil.rmtree(folder / "target", ignore_errors=True)
        built = cost(folder, *suite, "--no-run", **variables).processor
        program = next(it for it in (folder / "target/debug/deps").glob("patch_theory-*") if not it.suffix)
        ran = min(cost(folder, str(program)).processor for _ in range(3))
        row = f"`opt-level = {level}`" if level else "the default test profile"
        print(f"| {row} | {built:.1f} | {ran:.2f} |", flush=True)


def peak(*command: str) -> float:
    """The high-water mark in /proc, since a child's own usage starts at its parent's."""
    child = subprocess.Popen([*command, "--in-process"], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    kilobytes = 0
    while child.poll() is None:
        marks = [line for line in Path(f"/proc/{child.pid}/status").read_text().splitlines() if "VmHWM" in line]
        kilobytes = int(marks[0].split()[1]) if marks else kilobytes
        time.sleep(0.005)
    return kilobytes / 1024


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        {"builds": builds, "runner": runner, "growth": growth, "profile": profile}[sys.argv[1]](Path(temporary))
