"""The scores from walkers. All are sums over the visits of one kind of walk, which differ in what a visit adds."""

from typing import NamedTuple

import numpy as np

from sampler_core.analyses.candidates.exact import members_of, walked
from sampler_core.analyses.candidates.scorings import DAMPING, RECIPES, RESTART, middle_worths
from sampler_core.arrays import Floats, Indices, frozen
from sampler_core.compiled import compiled_in_place
from sampler_core.engine.repeat import Repeat, Visits
from sampler_core.engine.study import Study
from sampler_core.engine.tally import Tally
from sampler_core.engine.walkers.couplings import ENDLESS
from sampler_core.engine.walkers.flock import Flock
from sampler_core.engine.walkers.rounds import counter_of, flock_size, next_round
from sampler_core.graph.views import root_strengths


class Walk(NamedTuple):
    """A visit adds the walker's load, times `landing` at its node, times what its step is worth."""

    starts: Indices
    loads: Floats
    halt: float
    length: int
    any_step: float
    # On top of that, by the node that the walker came through.
    second_step: Floats
    landing: Floats

    @classmethod
    def of(cls, study: Study, exact: Tally) -> "Walk":
        """A blend takes its two scales from `exact`: dividing by the walkers' own sums would bias it."""
        root, members = root_strengths(walked(study)), members_of(study)
        factors = {name: float(exact.facts[f"{name}_factor"]) for name in RECIPES[study["scoring"]]}
        frame = np.ones(len(root)) if "restart" in factors else root
        landing, loads = 1 / frame, members.weights * frame[members.nodes]
        landing[members.nodes] = 0
        if "restart" in factors:
            halt, length, any_step = RESTART, ENDLESS, RESTART * factors["restart"]
        elif "symmetric" in factors:
            halt, length, any_step = 1 - DAMPING, ENDLESS, factors["symmetric"]
        else:
            halt, length, any_step = 0.0, 2, 0.0
        second_step = frozen(middle_worths(factors, root) / (1 - halt) ** 2, np.float64)
        return cls(members.nodes, loads, halt, length, any_step, second_step, frozen(landing, np.float64))

    def estimate(self, study: Study, repeat: Repeat) -> Visits:
        graph, walkers = walked(study), study["walkers"]
        visits = Visits(np.zeros(graph.node_count), float(self.loads.mean()) / walkers)
        arguments = self.any_step, self.second_step, self.landing, visits.counts
        rules = {"walkers": walkers, "halt": self.halt, "length": self.length, "weights": self.loads}
        repeat.walk(self.starts, _add_visits, *arguments, **rules, graph=graph, follow=visits, in_waves=True)
        return visits

    def heavy_visit(self, study: Study) -> Floats:
        """What one walker from the heaviest start adds to each node's score in a repeat, by way of a usual middle."""
        second_step = np.average(self.second_step, weights=root_strengths(walked(study)) ** 2)
        return self.landing * (self.loads.max() * (self.any_step + second_step) / study["walkers"])


@compiled_in_place
def _add_visits(flock: Flock, any_step: float, second_step: Floats, landing: Floats, sums: Floats) -> None:
    while next_round(flock):
        for slot in range(flock_size(flock)):
            walker = flock.walkers[slot]
            if walker.step:
                worth = any_step + (second_step[walker.previous] if walker.step == 2 else 0.0)
                sums[counter_of(flock, walker, walker.node)] += walker.load * worth * landing[walker.node]
