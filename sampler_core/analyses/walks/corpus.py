"""All the walks of a study, made again from the seed block by block, so that none need be kept."""

import io
import re
from collections.abc import Iterator
from urllib.parse import quote

import numpy as np

from sampler_core.analyses.inputs import source_count, source_nodes
from sampler_core.arrays import Bytes, Indices, Longs, frozen
from sampler_core.compiled import compiled
from sampler_core.engine.study import Study
from sampler_core.engine.walkers.lockstep import ENDED
from sampler_core.engine.walkers.random_walks import WALK_PARAMETERS, Walks, walks_key
from sampler_core.graph.labels import Labels
from sampler_core.progress import Progress, stage

_SPACE, _NEWLINE = b" \n"


def walks_a_repeat(study: Study) -> int:
    return source_count(study.graph, study["sources"]) * study["walkers"]


def blocks(study: Study, repeat: int, numbers: range, progress: Progress) -> Iterator[Indices]:
    """These walks of one repeat, a row each. Every source has its turn before any has another."""
    rules = {parameter.name: study[parameter.name] for parameter in WALK_PARAMETERS}
    walks, sources = Walks(study.graph, walks_key(study["seed"], repeat), **rules), source_nodes(study)
    for first in numbers[:: walks.block_size]:
        stop = min(first + walks.block_size, numbers.stop)
        paths = np.empty((stop - first, walks.length), np.int32)
        walks.write(first, sources[np.arange(first, stop) % len(sources)], paths)
        yield paths
        progress((stop - numbers.start) / len(numbers))


def as_npy(study: Study, progress: Progress) -> Iterator[bytes]:
    header = io.BytesIO()
    shape = (study["repeats"] * walks_a_repeat(study), study["length"])
    np.lib.format.write_array_header_1_0(header, {"descr": "<i4", "fortran_order": False, "shape": shape})
    yield header.getvalue()
    for paths in _all_blocks(study, progress):
        yield paths.astype("<i4", copy=False).tobytes()


def as_text(study: Study, progress: Progress) -> Iterator[bytes]:
    """A line a walk, with a space between names."""
    labels = study.graph.labels
    if needs_escapes(labels):
        labels = Labels.of(re.sub(r"[\s%]", lambda found: quote(found[0]), name) or "%00" for name in labels)
    starts = frozen(np.concatenate(([0], np.flatnonzero(labels.block == 0) + 1)), np.int64)
    rows_at_once = max(1, 2**24 // (study["length"] * int(np.diff(starts).max())))
    for paths in _all_blocks(study, progress):
        for first in range(0, len(paths), rows_at_once):
            yield _spell(paths[first : first + rows_at_once], labels.block, starts).tobytes()


def needs_escapes(labels: Labels) -> bool:
    """Whether a tool that splits at white space would break some name, or lose an empty one."""
    return re.search(r"\s|\x00\x00|^\x00", labels.block.tobytes().decode()) is not None


def _all_blocks(study: Study, progress: Progress) -> Iterator[Indices]:
    for repeat in range(study["repeats"]):
        yield from blocks(study, repeat, range(walks_a_repeat(study)), stage(progress, repeat, study["repeats"]))


@compiled
def _spell(paths: Indices, names: Bytes, starts: Longs) -> Bytes:
    size = 0
    for node in paths.ravel():
        size += 0 if node == ENDED else starts[node + 1] - starts[node]
    text = np.empty(size, np.uint8)
    written = 0
    for path in paths:
        for node in path:
            if node == ENDED:
                break
            for place in range(starts[node], starts[node + 1]):
                text[written] = names[place]
                written += 1
            text[written - 1] = _SPACE  # in place of the zero byte that ends a name
        text[written - 1] = _NEWLINE
    return text
