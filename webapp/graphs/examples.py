"""Graphs that come with a question. A new example is one more entry."""

from dataclasses import dataclass, field
from typing import Any

from sampler_core.parameters.base import unknown
from webapp.api.errors import RefusedError


@dataclass(frozen=True, kw_only=True)
class Example:
    """A graph from networkx's function `builtin` or from the generator `model`, and a run to make on it."""

    name: str
    title: str
    description: str
    builtin: str | None = None
    model: str | None = None
    model_parameters: dict[str, Any] = field(default_factory=dict)
    analysis: str
    question: str
    parameters: dict[str, Any] = field(default_factory=dict)


EXAMPLES = (
    Example(
        name="karate",
        title="Zachary's karate club",
        description="Friendships among the 34 members of a club that later split in two. Who matters most?",
        builtin="karate_club_graph",
        analysis="pagerank",
        question="pagerank",
    ),
    Example(
        name="karate-split",
        title="The club splits",
        description="Walkers set out from the instructor and from the president. Can they tell who will follow whom?",
        builtin="karate_club_graph",
        analysis="clusters",
        question="clusters",
        parameters={"sources": ["0", "33"], "truth": "club", "methods": ["exact", "repelling-antithetic"]},
    ),
    Example(
        name="les-miserables",
        title="Les Misérables",
        description="Characters who meet in the novel, as Knuth counted them. Who matters most to Cosette?",
        builtin="les_miserables_graph",
        analysis="pagerank",
        question="pagerank",
        parameters={"sources": ["Cosette"]},
    ),
    Example(
        name="florentine-families",
        title="Florentine families",
        description="Marriages in Renaissance Florence, after Padgett. Watch the walkers gather at the Medici.",
        builtin="florentine_families_graph",
        analysis="pagerank",
        question="pagerank",
    ),
    Example(
        name="power-law",
        title="A web with hubs",
        description="A directed graph of 1,000 nodes, most with few links. Independent walkers race repelling ones.",
        model="power-law",
        model_parameters={"nodes": 1000, "edges": 3000, "directed": True},
        analysis="pagerank",
        question="pagerank",
        parameters={"methods": ["exact", "independent", "repelling"]},
    ),
    Example(
        name="small-world",
        title="A small world",
        description="A ring of close neighbours with a few short cuts. Walkers estimate how closely knit it is.",
        model="small-world",
        model_parameters={"nodes": 300},
        analysis="graphlets",
        question="graphlets",
        parameters={"methods": ["exact", "repelling", "independent"]},
    ),
)


def find_example(name: str) -> Example:
    for example in EXAMPLES:
        if example.name == name:
            return example
    raise RefusedError(404, unknown("example", name, [example.name for example in EXAMPLES]))
