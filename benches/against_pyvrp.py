"""Run Treewright and PyVRP on the same instances, for the same time, on the same threads.

    pip install pyvrp==0.14.1
    python benches/against_pyvrp.py --time 5 --seeds 2 FILE...

FILE is a Solomon or Homberger instance. Both use DIMACS rounding, and `treewright allocation
check` judges both solutions. PyVRP has no threads of its own, so it gets one process for each
thread, with its own seed, and the best counts. Its time starts after its model is built.
"""

import argparse
import json
import statistics
import subprocess
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import pyvrp
import vrplib
from pyvrp.stop import MaxRuntime

Routes = list[list[int]]


def pyvrp_routes(instance: Path, seconds: float, seed: int) -> tuple[float, Routes]:
    """PyVRP reads only VRPLIB, so the instance is converted first."""
    data = vrplib.read_instance(instance, instance_format="solomon", compute_edge_weights=False)
    sections = {
        "DIMENSION": len(data["demand"]),
        "VEHICLES": data["vehicles"],
        "CAPACITY": data["capacity"],
        "EDGE_WEIGHT_TYPE": "EUC_2D",
        "NODE_COORD_SECTION": data["node_coord"],
        "DEMAND_SECTION": data["demand"],
        "TIME_WINDOW_SECTION": data["time_window"],
        "SERVICE_TIME_SECTION": data["service_time"],
        "DEPOT_SECTION": [1, -1],
    }
    with tempfile.TemporaryDirectory() as folder:
        converted = Path(folder) / "instance.vrp"
        vrplib.write_instance(converted, sections)
        model = pyvrp.read(converted, round_func="dimacs")
    result = pyvrp.solve(model, MaxRuntime(seconds), seed=seed, collect_stats=False)
    routes = [[stop.idx + 1 for stop in route if stop.is_client()] for route in result.best.routes()]
    return result.cost(), routes


def treewright(program: str, *arguments: str, given: str = "") -> dict[str, Any]:
    command = [program, "allocation", *arguments, "--json"]
    done = subprocess.run(command, input=given, capture_output=True, text=True, check=False)
    if not done.stdout:
        raise SystemExit(done.stderr)
    document: dict[str, Any] = json.loads(done.stdout)
    return document


def checked_distance(program: str, instance: Path, routes: Routes) -> float:
    """Infinite for routes that break a rule."""
    verdict = treewright(program, "check", str(instance), "-", given=json.dumps({"routes": routes}))
    return float(verdict["distance"]) if verdict["valid"] else float("inf")


def compare(options: argparse.Namespace, instance: Path, seed: int) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as folder:
        flags = f"--time {options.time} --threads {options.threads} --seed {seed}".split()
        ours = treewright(options.program, "solve", str(instance), *flags, "--out", f"{folder}/plan.sol")
    with ProcessPoolExecutor(options.threads) as pool:
        seeds = range(seed * options.threads, (seed + 1) * options.threads)
        runs = [pool.submit(pyvrp_routes, instance, options.time, own) for own in seeds]
        _, theirs = min(run.result() for run in runs)
    return (
        checked_distance(options.program, instance, ours["routes"]),
        checked_distance(options.program, instance, theirs),
    )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("instances", nargs="+", type=Path, metavar="FILE")
    parser.add_argument("--time", type=float, default=1.0, help="seconds for each run")
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--program", default="target/release/treewright")
    options = parser.parse_args()

    def show(name: str, pairs: list[tuple[float, float]]) -> None:
        ours, theirs = (statistics.fmean(column) for column in zip(*pairs))
        print(f"{name:<12}{ours:>12.1f}{theirs:>12.1f}{(ours / theirs - 1) * 100:>+11.2f}%", flush=True)

    print(f"{'Instance':<12}{'Treewright':>12}{'PyVRP':>12}{'Difference':>12}")
    everything: list[tuple[float, float]] = []
    for instance in options.instances:
        pairs = [compare(options, instance, seed) for seed in range(1, options.seeds + 1)]
        show(instance.stem, pairs)
        everything += pairs
    show("Mean", everything)


if __name__ == "__main__":
    main()
