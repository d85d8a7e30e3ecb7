"""The whole of a small `walkscope run`, from starting Python to its exit, with the kernels already compiled."""

import os
import subprocess
import sys

import networkx

from benchmarks.harness import race, report, scratch_folder


def main() -> None:
    path = scratch_folder() / "karate.gml"
    networkx.write_gml(networkx.karate_club_graph(), path)
    # An installed package has its bytecode, whatever this shell says.
    environment = os.environ | {
        "PYTHONDONTWRITEBYTECODE": "",
        "PYTHONPYCACHEPREFIX": str(scratch_folder() / "bytecode"),
    }

    def python(*arguments: str) -> None:
        subprocess.run([sys.executable, *arguments], check=True, capture_output=True, env=environment)

    rivals = {
        "run": lambda: python("-m", "webapp", "run", "pagerank", str(path)),
        "numba": lambda: python("-c", "import numba"),
    }
    times = race(rivals, rounds=5)
    report("walkscope run pagerank on karate", times["run"], "s", at_most=1.5)
    report("Python that only imports Numba", times["numba"], "s")


if __name__ == "__main__":
    main()
