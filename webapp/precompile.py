"""Compiling all of Numba's code ahead of time: `python -m webapp.precompile`."""

import hashlib
import os
import sys
from contextlib import suppress
from pathlib import Path

import numba

import sampler_core
from sampler_core.analyses.registry import all_analyses
from sampler_core.analyses.running import warm_up
from sampler_core.compiled import cache_root
from sampler_core.generators import registry as generators
from sampler_core.graph.summary import summarise
from sampler_core.layouts import placing
from sampler_core.nearby import related
from sampler_core.readers import reading


def is_done() -> bool:
    return _stamp().exists()


def warm_up_first() -> None:
    """What a first visit needs: reading a file, drawing it, the first question and a node's card."""
    reading.warm_up()
    placing.warm_up()
    warm_up(all_analyses()[0])
    related.warm_up()


def compile_all() -> None:
    stamp = _stamp()
    warm_up_first()
    # Nobody is waiting for the rest yet, so it gives way to their jobs.
    os.nice(10)
    generators.warm_up()
    summarise(generators.generate("erdos-renyi", nodes=200, directed=True))
    for analysis in all_analyses()[1:]:
        warm_up(analysis)
    with suppress(OSError):  # a cache that cannot be written, of which the library has warned
        stamp.touch()


def _stamp() -> Path:
    digest = hashlib.sha256(f"{sys.version} {numba.__version__} {numba.config.BOUNDSCHECK}".encode())
    for source in sorted(Path(sampler_core.__file__).parent.rglob("*.py")):
        digest.update(source.read_bytes())
    return cache_root() / f"complete-{digest.hexdigest()[:16]}"


if __name__ == "__main__":
    compile_all()
