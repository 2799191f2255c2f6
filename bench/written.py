"""Measures `cargo purecheck write`: the known bugs that its laws find, and what they say of current releases.

No file is edited after it is written. The failures of each crate are kept in `failures.txt` beside its laws.
"""

import argparse
import os
import re
import resource
import shutil
import subprocess
import sys
import time
import tomllib
from pathlib import Path

BENCH = Path(__file__).resolve().parent
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", BENCH / "target")).resolve()
SCRATCH = TARGET / "written"
COMMAND = Path(os.environ.get("COMMAND", TARGET / "release/cargo-purecheck"))
ENVIRONMENT = os.environ | {"CARGO_TARGET_DIR": str(SCRATCH / "target"), "RUST_BACKTRACE": "0"}
MOST_BYTES = 6 << 30
MOST_SECONDS = 900

MANIFEST = """[package]
name = "{package}"
edition = "2024"

[dev-dependencies]
purecheck = {{ path = '{root}', features = ["serde", "quiet-inventory"] }}
{name} = {{ version = "{version}", default-features = {defaults}, features = {features} }}

[profile.dev]
debug = false

[workspace]
"""


def run(folder: Path, *command: str | Path) -> str:
    """All that the command prints, under a cap on memory and time."""
    cap = lambda: resource.setrlimit(resource.RLIMIT_DATA, (MOST_BYTES, MOST_BYTES))
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "errors": "replace"}
    return subprocess.run(["timeout", str(MOST_SECONDS), *command], cwd=folder, env=ENVIRONMENT, preexec_fn=cap, **streams).stdout


def written(name: str, dependency: dict) -> tuple[Path, str, float]:
    """A new package with the laws of a dependency, what the command has said, and its seconds."""
    package = re.sub(r"\W+", "-", f"of-{name}-{dependency['version']}")
    folder = SCRATCH / package
    shutil.rmtree(folder, ignore_errors=True)
    (folder / "src").mkdir(parents=True)
    (folder / "src/lib.rs").touch()
    settings = {"defaults": str(dependency.get("default-features", True)).lower(), "features": dependency.get("features", [])}
    (folder / "Cargo.toml").write_text(MANIFEST.format(package=package, root=BENCH.parent, name=name, version=dependency["version"], **settings))
    run(folder, "cargo", "check", "--tests")
    start = time.perf_counter()
    said = run(folder, COMMAND, "write", "--of", name)
    seconds = time.perf_counter() - start
    (folder / "said.txt").write_text(said)
    return folder, said, seconds


def failures(folder: Path, *command: str | Path) -> set[str]:
    """The laws that fail."""
    output = run(folder, *command)
    with open(folder / "failures.txt", "a") as log:
        log.write(output)
    if "test result: " not in output:
        return {"(the run broke off)"}
    names = re.findall(r"^(?:test|law) (.+?) \.\.\. FAILED", output, re.MULTILINE)
    # One test has all the laws of a theory, and each of those has a line too.
    return {name for name in names if not re.match(r"[A-Z]\w*_for_", name)}


def tested(folder: Path) -> set[str]:
    return failures(folder, "cargo", "test", "--test=laws")


def fuzzed(folder: Path, seconds: int, *laws: str) -> set[str]:
    shutil.rmtree(SCRATCH / "target/purecheck/corpus", ignore_errors=True)
    return failures(folder, COMMAND, "fuzz", "--test=laws", "--jobs=1", f"--time={seconds}", *laws) if seconds else set()


def dependencies(workload: str, versions: str) -> dict[str, dict]:
    table = tomllib.loads((BENCH / workload / versions / "Cargo.toml").read_text())["dependencies"]
    return {key: it for key, it in table.items() if isinstance(it, dict) and it.get("version", "").startswith("=")}


def known(options: argparse.Namespace) -> None:
    print("| Crate | Found by | Laws that fail, and pass on the fixed release | Laws that fail on both |\n|---|---|---|---|")
    for workload in ("real-bugs", "deep-bugs"):
        for key, buggy in dependencies(workload, "buggy").items():
            name = buggy.get("package", key)
            if options.crates and name not in options.crates:
                continue
            old, new = written(name, buggy)[0], written(name, dependencies(workload, "fixed")[key])[0]
            way, failed = "`cargo test`", tested(old) if (old / "tests").exists() else set()
            on_both = tested(new) if failed else set()
            # Such a crate may have two bugs, or another that is shallow.
            if (old / "tests").exists() and (workload == "deep-bugs" or not failed - on_both):
                deeper = fuzzed(old, options.seconds) - failed
                if deeper:
                    shutil.copytree(old / "purecheck-cases", new / "purecheck-cases", dirs_exist_ok=True)
                    on_both |= tested(new) | fuzzed(new, options.seconds // 4, *deeper)
                    way, failed = "both" if failed - on_both else "fuzzing", failed | deeper
            kept = (new / "tests/laws.rs").read_text() if (new / "tests").exists() else ""
            found = {law for law in failed - on_both if law.split("<")[0] in kept}
            cells = [f"{name} {buggy['version'][1:]}", way if found else "missed", listed(found), listed(failed - found)]
            print(f"| {' | '.join(cells)} |", flush=True)


def listed(laws: set[str]) -> str:
    return ", ".join(sorted({f"`{law.split('>::')[0]}>`" if ">::" in law else f"`{law}`" for law in laws}))


def current(options: argparse.Namespace) -> None:
    print("| Crate | Written | Seconds | Laws that fail |\n|---|---|---|---|")
    releases = tomllib.loads((BENCH / "written.toml").read_text())
    for name in options.crates or releases:
        folder, said, seconds = written(name, releases.get(name, {"version": "*"}))
        contents = re.search(r"^wrote .* for (.*): (.*)", said, re.MULTILINE)
        if not contents:
            print(f"| {name} | nothing | {seconds:.1f} | |", flush=True)
            continue
        failed = tested(folder) | fuzzed(folder, options.seconds)
        print(f"| {contents[1]} | {contents[2]} | {seconds:.1f} | {listed(failed)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("section", choices=["known", "current"])
    parser.add_argument("crates", nargs="*", help="only these")
    parser.add_argument("--seconds", type=int, default=60, help="of fuzzing for each crate, on one core")
    options = parser.parse_intermixed_args()
    build = ["cargo", "build", "--quiet", "--release", "--package=cargo-purecheck", f"--target-dir={TARGET}"]
    if "COMMAND" not in os.environ and subprocess.run(build, cwd=BENCH.parent).returncode != 0:
        sys.exit("error: the command does not build")
    {"known": known, "current": current}[options.section](options)


if __name__ == "__main__":
    main()
