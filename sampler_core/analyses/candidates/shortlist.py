"""The list and its best candidates as a graph, for Cytoscape or Gephi."""

from collections.abc import Iterator
from dataclasses import replace
from typing import cast

import numpy as np

from sampler_core.analyses.inputs import source_nodes
from sampler_core.arrays import Floats
from sampler_core.engine.leaders import top_nodes
from sampler_core.engine.study import Study
from sampler_core.graph import views
from sampler_core.graph.columns import Categories, Column
from sampler_core.progress import Progress
from sampler_core.results.parts import Download
from sampler_core.results.result import Result
from sampler_core.writers import graphml_chunks

_CANDIDATES = 50
DOWNLOAD = Download(
    "candidates.graphml", f"The list and its {_CANDIDATES} best candidates, as a graph", "application/graphml+xml"
)


def shortlist_chunks(study: Study, result: Result, progress: Progress) -> Iterator[bytes]:
    found = result.methods[result.leading].columns
    scores = np.nan_to_num(cast(Floats, found["score"]))
    best = top_nodes(scores, _CANDIDATES)
    best = best[scores[best] > 0]
    nodes = np.union1d(source_nodes(study), best)
    ranks = np.full(len(nodes), np.nan)
    ranks[np.searchsorted(nodes, best)] = np.arange(1, len(best) + 1)
    columns: dict[str, Column] = {
        "role": Categories.of("list" if np.isnan(rank) else "candidate" for rank in ranks),
        "rank": ranks,
        **{name: found[name][nodes] for name in ("score", "z", "p") if name in found},
    }
    part = replace(views.subgraph(study.graph, nodes), positions=None)
    # The user's own columns keep their names and values.
    return graphml_chunks(
        part,
        {f"walkscope_{name}" if name in part.columns else name: column for name, column in columns.items()},
        progress,
    )
