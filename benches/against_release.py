"""Time an older build of Treewright beside this one, and show the depth of the levels beside the times.

    python benches/against_release.py path/to/older/treewright --seeds 3

The two take turns on each seed, so that a change in the machine's load falls on both. Depth is given as
pushes and detour, which mean the same in every release, unlike the scale of difficulty.
"""

import argparse
import json
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass


@dataclass(frozen=True)
class Task:
    name: str
    arguments: str
    # The levels whose depth is reported.
    judged: slice


@dataclass(frozen=True)
class Run:
    levels: int
    seconds: float
    cpu_seconds: float
    pushes: list[int]
    detours: list[int]


def cpu_seconds_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def generate(program: str, task: Task, seed: int, threads: int) -> Run:
    arguments = f"sokoban generate {task.arguments} --seed {seed} --threads {threads} --json".split()
    # An empty home keeps the user's settings out of the run, and the packs out of their library.
    with tempfile.TemporaryDirectory() as home:
        environment = {**os.environ, "TREEWRIGHT_HOME": home}
        started, cpu_before = time.perf_counter(), cpu_seconds_of_children()
        result = subprocess.run(
            [program, *arguments], env=environment, capture_output=True, text=True, check=False
        )
        seconds, cpu_seconds = time.perf_counter() - started, cpu_seconds_of_children() - cpu_before
    # Status 1 is a pack that is short of levels, which the table shows.
    levels = json.loads(result.stdout)["levels"] if result.returncode in (0, 1) and result.stdout else []
    if not levels:
        sys.exit(f"{program} made no levels: {result.stderr.strip()}")
    pushes, detours = ([level[field] for level in levels[task.judged]] for field in ("pushes", "detour"))
    return Run(len(levels), seconds, cpu_seconds, pushes, detours)


def show(name: str, runs: list[Run]) -> None:
    figures = (
        statistics.mean(run.levels for run in runs),
        statistics.mean(run.seconds for run in runs),
        statistics.mean(run.cpu_seconds for run in runs),
        statistics.median(pushes for run in runs for pushes in run.pushes),
        statistics.median(detour for run in runs for detour in run.detours),
    )
    print(f"{name:<8}" + "".join(f"{figure:>13.1f}" for figure in figures))


def compare(older: str, program: str, task: Task, seeds: range, threads: int) -> None:
    old: list[Run] = []
    new: list[Run] = []
    for seed in seeds:
        turns = [(older, old), (program, new)]
        for path, runs in turns if seed % 2 else reversed(turns):
            runs.append(generate(path, task, seed, threads))
    print(task.name)
    print(
        f"{'':<8}" + "".join(f"{it:>13}" for it in ("Levels", "Seconds", "CPU seconds", "Pushes", "Detour"))
    )
    show("Older", old)
    show("This", new)
    by_clock = sum(run.seconds for run in old) / sum(run.seconds for run in new)
    by_cpu = sum(run.cpu_seconds for run in old) / sum(run.cpu_seconds for run in new)
    print(f"{by_clock:.2f} times as fast by the clock, and {by_cpu:.2f} times by CPU time\n", flush=True)


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("older", help="the program to compare with")
    parser.add_argument("--program", default="target/release/treewright")
    parser.add_argument("--seed", type=int, default=1, help="the first seed")
    parser.add_argument("--seeds", type=positive, default=3, help="how many seeds")
    parser.add_argument("--threads", type=positive, default=2)
    parser.add_argument("--count", type=positive, default=1000, help="the levels in the set")
    parser.add_argument("--only", choices=["pack", "set"], help="run just one of the two tasks")
    options = parser.parse_args()

    tasks = {
        "pack": Task("The default pack, with the median depth of its last five levels", "", slice(-5, None)),
        "set": Task(
            "A set of 10x10 medium levels with 4 boxes, with their median depth",
            f"--count {options.count} --size 10x10 --boxes 4 --difficulty medium",
            slice(None),
        ),
    }
    seeds = range(options.seed, options.seed + options.seeds)
    try:
        for key, task in tasks.items():
            if options.only in (None, key):
                compare(options.older, options.program, task, seeds, options.threads)
    except OSError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
