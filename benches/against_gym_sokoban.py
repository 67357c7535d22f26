"""Generate 10x10 levels with 4 boxes by gym-sokoban and by Treewright, and rate both sets alike.

    pip install gym-sokoban==0.0.6 "numpy<2" "setuptools<80"
    python benches/against_gym_sokoban.py --levels 3

Both run on one thread. gym-sokoban has the settings of its Sokoban-v1.
"""

import argparse
import json
import random
import statistics
import subprocess
import time

import numpy
from gym_sokoban.envs.room_utils import generate_room

SYMBOLS = "# .*$@"


def gym_level() -> str:
    while True:
        try:
            fixed, state, _ = generate_room(dim=(10, 10), num_steps=34, num_boxes=4)
        except (RuntimeError, RuntimeWarning):
            continue
        rows = [
            "".join("+" if (under, cell) == (2, 5) else SYMBOLS[cell] for under, cell in zip(*pair))
            for pair in zip(fixed, state)
        ]
        return "\n".join(rows) + "\n\n"


def run(program: str, arguments: str, given: str = "") -> str:
    command = [program, "sokoban", *arguments.split(), "--threads", "1"]
    return subprocess.run(command, input=given, capture_output=True, text=True, check=True).stdout


def show(program: str, name: str, boards: str, seconds: float) -> None:
    levels = json.loads(run(program, "rate - --json", boards))["levels"]
    fields = ("pushes", "detour", "difficulty")
    medians = "".join(f"{statistics.median(level[field] for level in levels):>12.1f}" for field in fields)
    print(f"{name:<12}{len(levels):>8}{seconds / len(levels):>16.3f}{medians}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--levels", type=int, default=3, help="how many gym-sokoban makes")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--program", default="target/release/treewright")
    options = parser.parse_args()
    random.seed(options.seed)
    numpy.random.seed(options.seed)

    print(f"{'':<12}{'Levels':>8}{'Seconds each':>16}{'Pushes':>12}{'Detour':>12}{'Difficulty':>12}")
    request = f"--count 200 --size 10x10 --boxes 4 --difficulty medium --seed {options.seed}"
    started = time.perf_counter()
    boards = run(options.program, f"generate {request} --format boxoban")
    show(options.program, "Treewright", boards, time.perf_counter() - started)
    started = time.perf_counter()
    boards = "".join(gym_level() for _ in range(options.levels))
    show(options.program, "gym-sokoban", boards, time.perf_counter() - started)


if __name__ == "__main__":
    main()
