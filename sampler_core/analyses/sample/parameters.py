"""The methods and parameters of `sample`."""

from sampler_core.analyses.sample.scope import COMPONENT, DEGREE, EIGENVECTOR, IN_DEGREE, REACHABLE, UNIFORM
from sampler_core.engine.study import EXACT
from sampler_core.parameters.node_columns import NodeColumn
from sampler_core.parameters.node_lists import Nodes
from sampler_core.parameters.scalars import Choice, Integer, Real

SAMPLE_SIZE = 100

METHODS = {
    EXACT: "The target itself, from the whole graph.",
    "nmmc": "Non-Markovian Monte Carlo: a rejected agent relocates into its own past. Learns its ceiling as it goes.",
    "nmmc-static": "The same with the true ceiling from the start, which rejects far more.",
    "urn": "A Pólya urn that turns NMMC's rejections into weights. Strong where the graph mixes fast.",
    "durw": "One crawler that makes the graph undirected as it goes. It must be able to jump to a uniform node.",
    "metropolis": "Metropolis–Hastings on a uniform neighbour. Undirected graphs only.",
    "metropolis-max": "Metropolis–Hastings that pads every node to the largest degree. Undirected graphs only.",
    "simple": "A simple random walk, reweighted by degree. Undirected graphs only.",
    "non-backtracking": "A walk that avoids turning straight back, reweighted by degree. Undirected graphs only.",
    "history-driven": "Metropolis–Hastings that shuns nodes visited more than their share. Undirected graphs only.",
}

# The methods that read a parameter, where not all do.
USERS = {
    "update": ["nmmc"],
    **{name: ["nmmc", "nmmc-static"] for name in ("weighting", "alpha")},
    **{name: ["nmmc", "nmmc-static", "urn"] for name in ("follow", "in_degree")},
    **{name: ["durw"] for name in ("jump_weight", "jump_cost")},
}

PARAMETERS = (
    NodeColumn(
        name="target",
        label="Target",
        help="Each node's fair share: the same for all, or in proportion to its in-degree, its eigenvector "
        "centrality or a positive node column.",
        numeric=True,
        keywords=(UNIFORM, IN_DEGREE, EIGENVECTOR),
        default=UNIFORM,
    ),
    NodeColumn(
        name="estimate",
        label="Estimate the mean of",
        help="A node column, or degree (the in-degree on a directed graph), whose mean the crawl estimates.",
        numeric=True,
        keywords=(DEGREE,),
        automatic="nothing",
    ),
    Integer(
        name="agents",
        label="Agents",
        help="Crawlers that work at the same time and share what they have queried.",
        default=100,
        minimum=1,
        maximum=10**6,
        advanced=True,
    ),
    Integer(
        name="steps",
        label="Steps of each agent",
        help="A close sample takes some tens of steps for every node, counting all agents together.",
        default=10_000,
        minimum=1,
        maximum=10**9,
    ),
    Real(
        name="accuracy",
        label="Accuracy",
        help="The distance to the target that is close enough: no group of nodes has its share wrong by more.",
        default=0.1,
        minimum=1e-6,
        maximum=1,
        exclusive_maximum=True,
        control=True,
        advanced=True,
    ),
    Integer(
        name="sample_size",
        label="Sample size",
        help="The number of distinct nodes in the sample that downloads.",
        automatic=f"{SAMPLE_SIZE}, or a third of a small graph",
        minimum=1,
        maximum=10**9,
        control=True,
        advanced=True,
    ),
    Choice(
        name="scope",
        label="Scope",
        help="The nodes to sample from.",
        options={
            COMPONENT: "The largest strongly connected component.",
            REACHABLE: "All that the sources lead to. Agents jump back to a source now and then.",
        },
        default=COMPONENT,
        advanced=True,
    ),
    Nodes(
        name="sources",
        label="Start from",
        help="The nodes that the crawl knows at the start.",
        automatic="random nodes of the largest component",
        advanced=True,
    ),
    Real(
        name="follow",
        label="Follow an edge",
        help="With scope reachable, the chance that nmmc and the urn propose a neighbour rather than a source.",
        default=0.95,
        minimum=1e-6,
        maximum=1,
        exclusive_maximum=True,
        advanced=True,
    ),
    Choice(
        name="in_degree",
        label="In-degrees",
        help="How nmmc and the urn learn a node's in-degree.",
        options={"known": "A query tells it.", "estimated": "They count the distinct edges into it seen so far."},
        default="known",
        advanced=True,
    ),
    Real(
        name="update",
        label="Ceiling update",
        help="The chance that an nmmc agent raises its ceiling to a proposal above it. At 0 it does not converge.",
        default=0.01,
        minimum=0,
        maximum=1,
        advanced=True,
    ),
    Choice(
        name="weighting",
        label="History weights",
        help="How much step k of its past counts for an nmmc agent.",
        options={"polynomial": "(k + 1) to the power alpha.", "subexponential": "2 to the power √k."},
        default="polynomial",
        advanced=True,
    ),
    Real(
        name="alpha",
        label="History exponent",
        help="With polynomial weights, higher forgets the past sooner. At 0 all of it counts the same.",
        default=3.0,
        minimum=0,
        maximum=20,
        advanced=True,
    ),
    Real(
        name="jump_weight",
        label="Jump weight",
        help="For durw, a jump to a uniform node is as likely as this many edges.",
        default=1.0,
        minimum=1e-9,
        maximum=1e9,
        advanced=True,
    ),
    Real(
        name="jump_cost",
        label="Jump cost",
        help="For durw, the queries that it takes to find a uniform node.",
        default=10.0,
        minimum=1,
        maximum=1e9,
        advanced=True,
    ),
)
