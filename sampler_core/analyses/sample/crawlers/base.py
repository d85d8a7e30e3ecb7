"""What all crawlers share: the agents, what is known of each node, and the count of queries."""

import math
from abc import ABC, abstractmethod
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sampler_core.analyses.sample.scope import EIGENVECTOR, IN_DEGREE, REACHABLE, Scope
from sampler_core.arrays import Array, Bytes, Floats, Indices
from sampler_core.compiled import compiled_in_place, inline
from sampler_core.engine.study import Study
from sampler_core.engine.walkers.streams import Bits, Record, below, draw, substream
from sampler_core.engine.walkers.tracing import UNTRACED, Recorder, make_recorder, record, recorded_trace
from sampler_core.prefetch import prefetch
from sampler_core.results.trace import Move, Trace
from sampler_core.wording import counted

NOWHERE = -1

AGENT = np.dtype(
    [
        ("stream", np.uint64),
        ("number", np.float64),  # the method's own
        ("node", np.int32),
        ("previous", np.int32),
        ("proposal", np.int32),
        ("edge", np.int32),  # that leads to the proposal, or NOWHERE
        ("past", np.int32),  # the time to relocate to, or NOWHERE
        ("track", np.int32),
    ],
    align=True,
)
# All that a query tells of a node, side by side for one memory read.
SITE = np.dtype(
    [
        ("share", np.float64),
        ("first_edge", np.int32),
        ("degree", np.int32),
        ("in_degree", np.int32),
        ("source", np.bool_),
        ("queried", np.bool_),
    ],
    align=True,
)

_MOST_TRACKS, _FEWEST_TRACKS = 50, 12
_TRACED_TICKS = 600
_MOST_ROUNDS_A_SLICE = 100_000


class Crawl(NamedTuple):
    """The state of one repeat, as compiled functions see it."""

    offsets: Indices
    targets: Indices
    sources: Indices
    sites: Array
    agents: Array
    # One number: the distinct nodes queried.
    queried: Array
    # Which edges have been proposed. Empty unless in-degrees are estimated.
    seen: Bytes
    # The chance of proposing a neighbour rather than a source: 1 on a component.
    follow: float
    eigenvector: bool
    target_is_in_degree: bool
    recorder: Recorder


class Crawler(ABC):
    """One repeat of one method. In a round, every agent takes one step."""

    # How many moves of the trace make one step.
    ticks_a_step = 1
    steps_a_slice = 1_000_000
    # Whether the method needs in-degrees, and so may have to estimate them.
    reads_in_degrees = False

    # The estimate of the target, up to a factor.
    mass: Floats

    def __init__(self, study: Study, scope: Scope, method: str, repeat: int) -> None:
        self.study, self.scope, self.method = study, scope, method
        self.rounds_a_slice = min(_MOST_ROUNDS_A_SLICE, math.ceil(self.steps_a_slice / study["agents"]))
        self.mass = np.zeros(scope.graph.node_count)
        agents = np.zeros(agent_count(study, method), AGENT)
        tracks = min(len(agents), _MOST_TRACKS, max(_FEWEST_TRACKS, len(self.mass) // 3)) if repeat == 0 else 0
        agents["track"] = UNTRACED
        agents["track"][np.arange(tracks) * len(agents) // max(1, tracks)] = np.arange(tracks)
        estimating = self.reads_in_degrees and study["in_degree"] == "estimated"
        self.crawl = Crawl(
            offsets=scope.graph.offsets,
            targets=scope.graph.targets,
            sources=scope.sources,
            sites=_sites(scope, estimating, study["target"]),
            agents=agents,
            queried=np.zeros(1, np.int64),
            seen=np.zeros(len(scope.graph.targets) if estimating else 0, np.uint8),
            follow=study["follow"] if study["scope"] == REACHABLE else 1.0,
            eigenvector=study["target"] == EIGENVECTOR,
            target_is_in_degree=study["target"] == IN_DEGREE,
            recorder=make_recorder(tracks, _TRACED_TICKS + 1),
        )
        _launch(self.crawl, study.key(method, repeat))
        self.prepare(repeat)

    @abstractmethod
    def prepare(self, repeat: int) -> None:
        """Set up the method's own state. The agents stand on their first nodes."""

    @abstractmethod
    def advance(self, first: int, stop: int) -> None:
        """Play the rounds from `first` up to `stop`. The first of all is round 1."""

    def queries(self) -> float:
        """What the crawl has cost so far. A node is paid for once, whoever asks."""
        return float(self.crawl.queried[0])

    def spectral_radius(self, mean_out_degree: float) -> float:
        """Summing x A = λ x over the nodes shows that λ is the mean out-degree under x."""
        return mean_out_degree

    def ticks_a_round(self) -> float:
        return self.ticks_a_step * self.study["agents"] / len(self.crawl.agents)

    def trace(self) -> Trace:
        trace, agents = recorded_trace(self.crawl.recorder, ""), len(self.crawl.agents)
        who = "The one crawler" if agents == 1 else f"{len(trace.starts):,} of {agents:,} agents"
        steps = counted(trace.duration // self.ticks_a_step, "step")
        steps += f" of {self.ticks_a_step} moves each" if self.ticks_a_step > 1 else ""
        return replace(trace, nodes=self.scope.nodes[trace.nodes], caption=f"{who}, first {steps}, first repeat")


def agent_count(study: Study, method: str) -> int:
    """DURW's graph depends on its own path, so it cannot share one with other agents."""
    return 1 if method == "durw" else study["agents"]


@inline
def query(crawl: Crawl, site: Record) -> None:
    crawl.queried[0] += not site.queried
    site.queried = True


@inline
def site_of(crawl: Crawl, node: int) -> Record:
    return crawl.sites[np.uint32(node)]  # unsigned, to skip Numba's test for an index from the end


@inline
def aim_at(crawl: Crawl, agent: Record, edge: int) -> None:
    agent.edge = edge
    prefetch(crawl.targets, edge)


@inline
def any_source(crawl: Crawl, agent: Record) -> int:
    return crawl.sources[below(draw(agent), len(crawl.sources))]


def _sites(scope: Scope, estimating: bool, target: str) -> Array:
    sites = np.zeros(scope.graph.node_count, SITE)
    sites["first_edge"], sites["degree"] = scope.graph.offsets[:-1], scope.graph.degrees
    sites["share"] = 1 if estimating and target == IN_DEGREE else scope.shares
    if not estimating:
        sites["in_degree"] = scope.in_degrees
    sites["source"][scope.sources] = True
    return sites


@compiled_in_place
def _launch(crawl: Crawl, key: Bits) -> None:
    """Deal the sources out in turn from a random one, or else put each agent on a uniform node."""
    first_source = below(key, len(crawl.sources))
    for number in range(len(crawl.agents)):
        agent = crawl.agents[number]
        agent.stream, agent.previous = substream(key, number), NOWHERE
        if len(crawl.sources):
            agent.node = crawl.sources[(first_source + number) % len(crawl.sources)]
        else:
            agent.node = below(draw(agent), len(crawl.sites))
        query(crawl, site_of(crawl, agent.node))
        record(crawl.recorder, agent.track, agent.node, Move.START.value)
