"""Prints the tables on threads: an example of our own beside shuttle, and races of published crates.

The races are not part of the repository. RACES names their folder, which has `buggy` and `fixed` crates.
"""

import argparse
import os
import re
import resource
import shutil
import subprocess
from pathlib import Path

HERE = Path(__file__).resolve().parent
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", HERE / "target"))
RACES = Path(os.environ.get("RACES", HERE / "../../shared/workloads/races"))
SEEDS = range(5)


def run(folder, *command, **variables):
    environment = os.environ | {"CARGO_TARGET_DIR": str(TARGET), "RUST_BACKTRACE": "0"} | variables
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, timeout=3600)
    if done.returncode not in (0, 101) or "could not compile" in done.stderr:
        raise SystemExit(done.stderr)
    return done.stdout


def purecheck(folder, *arguments):
    return run(folder, TARGET / "debug/cargo-purecheck", *map(str, arguments))


def failures(output):
    """The case at which each law failed."""
    return dict(re.findall(r"^---- (?:\S+::)?(\w+) (?:stdout )?----\n(?:.*\n)*?\w+ at (?:case )?([\w -]+?)[,/]", output, re.M))


def afresh(folder):
    shutil.rmtree(folder / "purecheck-cases", ignore_errors=True)
    return folder


def by_seed(search):
    return [failures(search(seed)) for seed in SEEDS]


def cell(found, law):
    return " / ".join(it.get(law, "missed") for it in found)


def scheduled(folder, *selection):
    return by_seed(lambda seed: purecheck(afresh(folder), "test", "--seed", seed, *selection))


def plain(folder, *selection):
    return by_seed(lambda seed: run(afresh(folder), "cargo", "test", *selection, PURECHECK_SEED=str(seed)))


def processor_seconds(work):
    seconds = lambda: sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    before = seconds()
    work()
    return seconds() - before


def own(_):
    folder, law = HERE / "threads", ["--test", "laws", "loses_an_update"]
    rate, *shuttle = run(folder, "cargo", "run", "-q", "--release", "--features", "shuttle").split()
    ours, system = scheduled(folder, *law), plain(folder, *law)
    adds = lambda cases: processor_seconds(lambda: purecheck(folder, "test", "sound::adds", "--confidence", cases))
    own_rate = 20_000 / (adds(20_001) - adds(1))
    print("| Two threads and a mutex | purecheck | plain threads | shuttle |\n|---|---|---|---|")
    print(f"| schedules to the lost update | {cell(ours, law[2])} | {cell(system, law[2])} | {' / '.join(shuttle)} |")
    print(f"| schedules a second | {own_rate:,.0f} | | {int(rate):,} |\n")
    print("\n".join(re.findall(r"^test .*", purecheck(afresh(folder), "test", "--test", "laws"), re.M)))
    afresh(folder)


def crate(name):
    folder = TARGET / "races" / name
    shutil.copytree(RACES, folder.parent, dirs_exist_ok=True)
    with open(folder / "Cargo.toml", "a") as manifest:
        manifest.write(f'[dev-dependencies]\npurecheck.path = "{HERE.parent}"\n')
    run(folder, "sh", "../lock.sh")
    return folder


def buggy(options):
    folder = crate("buggy")
    # A deadlock would hang the plain threads.
    system, ours = plain(folder, "--lib", "--", "--skip", "async_lock"), scheduled(folder, "--lib")
    replays = [failures(purecheck(folder, "replay", "--lib")) for _ in range(options.replays)]
    print(f"| Race | Schedules to the failure | Plain threads | Replays of {options.replays} |\n|---|---|---|---|")
    for law in sorted({law for found in ours for law in found}):
        hits = "not run" if "async_lock" in law else cell(system, law)
        print(f"| `{law}` | {cell(ours, law)} | {hits} | {sum(law in it for it in replays)} |")


def fixed(options):
    print("\n".join(re.findall(r"^test .*", purecheck(afresh(crate("fixed")), "test", "--lib", "--confidence", options.schedules), re.M)))


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("parts", nargs="*", default=["own", "buggy", "fixed"])
parser.add_argument("--replays", type=int, default=100)
parser.add_argument("--schedules", type=int, default=100_000, help="for each of the fixed releases")
options = parser.parse_args()
run(HERE.parent, "cargo", "build", "-q", "-p", "cargo-purecheck")
for part in options.parts:
    if part != "own" and not RACES.is_dir():
        print(f"skipped: {part}, as RACES names no folder")
    else:
        {"own": own, "buggy": buggy, "fixed": fixed}[part](options)
    print()
