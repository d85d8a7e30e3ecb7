"""What the benchmarks share: the standard graph, timing, peak memory, and the table of targets.

Each benchmark is a module with `main()`: `python -m benchmarks.walks`. The machine is noisy, so rivals are timed in
turns within one run, and the best of each counts.
"""

import json
import os
import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from pathlib import Path

import platformdirs

import sampler_core
from sampler_core.graph.graph import Graph

GIB = 2**30


def scratch_folder() -> Path:
    """Where large inputs are kept between runs."""
    folder = platformdirs.user_cache_path("walkscope") / "benchmarks"
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def standard_graph(nodes: int = 1_000_000, edges: int = 10_000_000) -> Graph:
    return sampler_core.generate("power-law", nodes=nodes, edges=edges, seed=1)


def dataset(name: str) -> Path | None:
    """A public graph's file, or None, with a line that says so, if WALKSCOPE_DATASETS is unset."""
    if folder := os.environ.get("WALKSCOPE_DATASETS"):
        return Path(folder) / name
    print(f"skipped  whatever needs {name}: WALKSCOPE_DATASETS is unset")
    return None


def seconds(work: Callable[[], object], rounds: int = 3) -> float:
    """The best wall time. With two rounds or more, compilation does not count."""
    return race({"": work}, rounds)[""]


def race(rivals: Mapping[str, Callable[[], object]], rounds: int = 3, tries: int = 1) -> dict[str, float]:
    """The best wall time of each, timed in turns. With more `tries` a turn, none pays for the caches of another."""
    best = dict.fromkeys(rivals, float("inf"))
    for _ in range(rounds):
        for name, work in rivals.items():
            for _ in range(tries):
                start = time.perf_counter()
                work()
                best[name] = min(best[name], time.perf_counter() - start)
    return best


def in_fresh_process(work: Callable[..., object], *arguments: object) -> tuple[float, int]:
    """The wall time of a benchmark module's function, and the peak resident bytes of a new process that runs it.

    Arguments must be JSON values.
    """
    module = sys.modules[work.__module__].__spec__.name
    script = f"from benchmarks.harness import _measure; import {module} as m; _measure(m.{work.__name__})"
    command = [sys.executable, "-c", script, json.dumps(arguments)]
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    elapsed, peak = json.loads(output.splitlines()[-1])
    return elapsed, peak


def report(
    what: str, value: float, unit: str = "", *, at_least: float | None = None, at_most: float | None = None
) -> None:
    """One line of the table. A missed target is printed, not raised."""
    verdict, target = "", ""
    if at_least is not None:
        verdict, target = "met" if value >= at_least else "MISSED", f"(at least {at_least:g})"
    if at_most is not None:
        verdict, target = "met" if value <= at_most else "MISSED", f"(at most {at_most:g})"
    shown = f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.3g}"
    print(f"{verdict:8} {what:72} {shown:>9} {unit} {target}".rstrip(), flush=True)


def _measure(work: Callable[..., object]) -> None:
    start = time.perf_counter()
    work(*json.loads(sys.argv[1]))
    print(json.dumps([time.perf_counter() - start, _peak_bytes()]))


def _peak_bytes() -> int:
    status = Path("/proc/self/status")
    if status.exists():  # on Linux, getrusage would count the parent's peak too
        return next(int(line.split()[1]) * 1024 for line in status.read_text().splitlines() if "VmHWM" in line)
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
