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
    sweep: bool = False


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
        name="les-miserables",
        title="Les Misérables",
        description="Characters who meet in the novel, as Knuth counted them. Who belongs with which of three?",
        builtin="les_miserables_graph",
        analysis="clusters",
        question="clusters",
        parameters={"sources": ["Myriel", "Fantine", "Enjolras"], "methods": ["exact", "repelling"]},
    ),
    Example(
        name="friends-of-the-abc",
        title="Complete the list",
        description="Six of the student rebels in Les Misérables, from Knuth's data. Who else belongs with them?",
        builtin="les_miserables_graph",
        analysis="candidates",
        question="candidates",
        parameters={"sources": ["Enjolras", "Combeferre", "Courfeyrac", "Prouvaire", "Feuilly", "Bahorel"]},
    ),
    Example(
        name="one-community",
        title="From one node to its group",
        description="Eight groups hide in this graph of 400 nodes. One member is enough to find its own.",
        model="blocks",
        model_parameters={"nodes": 400, "degree": 14, "blocks": 8, "mixing": 0.12},
        analysis="community",
        question="community",
        parameters={"sources": ["0"]},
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
        name="hub-hunt",
        title="The hunt for the hub",
        description="Which of 1,000 nodes have the most neighbours? Walkers that see only what is near look for them.",
        model="assortative",
        model_parameters={"nodes": 1000},
        analysis="hubs",
        question="hubs",
    ),
    Example(
        name="landscape",
        title="Ten valleys",
        description="A landscape with one deepest point. Which search finds it, and which settles for a nearer valley?",
        model="lattice",
        model_parameters={"nodes": 2500},
        analysis="minimum",
        question="minimum",
        parameters={"budget": 600, "cycles": 4, "fresh_starts": True},
    ),
    Example(
        name="fair-sample",
        title="A fair sample by crawling",
        description="A directed web, seen only by following links. Which crawler gives every page its due?",
        model="power-law",
        model_parameters={"nodes": 600, "edges": 3000, "directed": True},
        analysis="sample",
        question="sample",
        parameters={"estimate": "degree", "agents": 20, "steps": 20_000},
    ),
    Example(
        name="karate-sides",
        title="Who took which side?",
        description="The karate club again. How well do friendships alone tell which side a member took?",
        builtin="karate_club_graph",
        analysis="kernel",
        question="predict",
        parameters={"predict": "club"},
    ),
    Example(
        name="kernel-error",
        title="Error against walkers",
        description="After Reid et al.: how much closer repelling walkers come to a kernel than independent ones.",
        builtin="karate_club_graph",
        analysis="kernel",
        question="similar",
        parameters={"sources": ["0"], "walkers": [2, 4, 8, 16], "methods": ["independent", "antithetic", "repelling"]},
        sweep=True,
    ),
    Example(
        name="temperature",
        title="Success against temperature",
        description="After Chow et al.: how hot can a search run, and still find the deepest of ten valleys?",
        model="lattice",
        model_parameters={"nodes": 10_000},
        analysis="minimum",
        question="minimum",
        parameters={"budget": 1000, "temperature": [0.001, 0.01, 0.03, 0.1, 0.3, 1]},
        sweep=True,
    ),
    Example(
        name="assortativity",
        title="Search against assortativity",
        description="After Stokes and Weber: is a hub found sooner where hubs keep each other's company?",
        model="assortative",
        model_parameters={"nodes": 1000},
        analysis="hubs",
        question="hubs",
        parameters={"generator": {"assortativity": [-0.6, -0.3, 0, 0.3, 0.6]}},
        sweep=True,
    ),
    Example(
        name="forgetting",
        title="Distance for each alpha",
        description="After Lee et al.: how fast should a crawler forget its past, to come nearest to a fair sample?",
        model="power-law",
        model_parameters={"nodes": 600, "edges": 3000, "directed": True},
        analysis="sample",
        question="sample",
        parameters={"methods": ["nmmc"], "alpha": [0, 1, 3, 5, 10]},
        sweep=True,
    ),
)


def find_example(name: str) -> Example:
    for example in EXAMPLES:
        if example.name == name:
            return example
    raise RefusedError(404, unknown("example", name, [example.name for example in EXAMPLES]))
