"""Chow, Ye and Zhou: the lowest potential, by walks and teleports."""

from collections.abc import Mapping
from typing import Any

from reproduce.measuring import clearly_below, community, exact_values, figures, run, values
from reproduce.page import Claim, Experiment, Section, by_case, named
from sampler_core import generate

WALK, TELEPORTING = "walk", "walk-teleport"
RIVALS = ["metropolis", "global-metropolis", WALK, "teleport"]
# Section 5.1: each graph's nodes, the teleports that make ten candidates, and the powers of ten that β goes through.
LANDSCAPES = {
    "lattice": (10**6, 6, (-3, -5, -7)),
    "ring": (10**6, 4, (-1, -3, -5)),
    "tree": (2**20 - 1, 7, (-1, -3, -5)),
}
# Sections 5.2 and 5.3: success rates.
LOCAL_ON_LATTICE, TELEPORTING_ON_RING, WALK_WITH_CYCLES_ON_RING, MOST_ON_TREE = 0.30, 0.54, 0.6018, 0.01
REPEATS = 2000
CYCLES, FRESH = ", cycles", ", cycles with fresh starts"

# Each landscape's success rates, by method.
Rates = Mapping[str, Mapping[str, Any]]


def section() -> Section:
    citation = """Chow, Ye and Zhou, *Potential induced random teleportation on finite graphs* (2015), for
    [`minimum`](analyses/minimum.md). The paper has no formula for its lattice and its ring.
    [Ours](generators.md#landscapes) only resemble them, so a rate that differs there need not be the paper's fault."""
    return Section("Lowest potential", citation, [searches(), theory()])


def searches() -> Experiment:
    rates = {name: _success_rates(name) for name in LANDSCAPES}
    cells = {name: {row: f"{rate.value:.3f}" for row, rate in found.items()} for name, found in rates.items()}
    text = f"""A million nodes, 10,000 evaluations, ten candidates a move, and {REPEATS:,} searches. Without cycles, the
    best of three temperatures across the paper's range. With them, ten cycles at temperatures from 1e-4 to 1e-2."""
    return Experiment("Searches", text, [by_case("`success_rate`", cells)], _plain_claims(rates) + _cycle_claims(rates))


def theory() -> Experiment:
    cells, distances, bounded = {}, {}, {}
    methods = ["exact", WALK, TELEPORTING, "metropolis", "global-metropolis"]
    for temperature in (5, 20):
        setting = {"potential": "degree", "temperature": temperature, "teleports": 3, "budget": 10**6, "repeats": 10}
        result, case = run("minimum", community("karate"), methods=methods, **setting), f"β = {temperature}"
        exact = exact_values(result)
        distances[case] = values(result, "tvd")
        cells[case] = {f"`tvd` of {name}": value for name, value in named(distances[case]).items()}
        bounded[case] = True
        for prefix in ("", "teleport_"):
            bound, gap = exact[f"{prefix}convergence_bound"], exact[f"{prefix}spectral_gap"]
            cells[case] |= {f"`{prefix}convergence_bound`": f"{bound:.1e}", f"`{prefix}spectral_gap`": gap}
            bounded[case] &= 0 < bound <= gap

    def settles(method: str) -> dict[str, bool]:
        return {case: distance[method] < 0.01 for case, distance in distances.items()}

    claims = [
        Claim("Equation 2.10 gives the visits of Algorithm 1", "`tvd` of `walk` is under 0.01", settles(WALK)),
        Claim("And those of Algorithm 2", "`tvd` of `walk-teleport` is under 0.01", settles(TELEPORTING)),
        Claim("Theorems 3.3 and 3.5 bound the rate of convergence", "Positive, and under the true gap", bounded),
    ]
    text = "The karate club with its degrees as the potential, 3 teleports, and ten searches of a million evaluations."
    return Experiment("Long-run visits", text, [by_case("", cells)], claims)


def _success_rates(name: str) -> dict[str, Any]:
    nodes, teleports, powers = LANDSCAPES[name]
    graph = generate(name, nodes=nodes)

    def search(methods: list[str], **setting: Any) -> dict[str, Any]:
        return named(figures(run("minimum", graph, methods=methods, repeats=REPEATS, **setting), "success_rate"))

    tries = [
        search(RIVALS, teleports=10, temperature=10.0**power)
        | search([TELEPORTING], teleports=teleports, temperature=10.0**power)
        for power in powers
    ]
    rates = {method: max((found[method] for found in tries), key=lambda rate: rate.value) for method in tries[0]}
    for variant, fresh in ((CYCLES, False), (FRESH, True)):
        cycles = {"cycles": 10, "temperature_range": [1e-4, 1e-2], "fresh_starts": fresh, "teleports": teleports}
        rates |= {method + variant: rate for method, rate in search([WALK, TELEPORTING], **cycles).items()}
    return rates


def _plain_claims(rates: Rates) -> list[Claim]:
    lattice, ring, tree = rates.values()
    rivals, ours = list(named(dict.fromkeys(RIVALS))), f"`{TELEPORTING}`"
    return [
        Claim(
            "Walking with teleports is best on the lattice and the ring (section 5.2)",
            "Clearly above the other four",
            {
                name: all(clearly_below(rates[name][rival], rates[name][ours]) for rival in rivals)
                for name in ("lattice", "ring")
            },
        ),
        Claim("On the lattice it never fails", "0.99 at least", {"lattice": lattice[ours].value >= 0.99}),
        Claim(
            f"There local searches succeed about {LOCAL_ON_LATTICE:.0%} of the time",
            "Within 0.1",
            {name: abs(lattice[name].value - LOCAL_ON_LATTICE) <= 0.1 for name in ("`metropolis`", f"`{WALK}`")},
        ),
        Claim(
            f"On the ring it reaches {TELEPORTING_ON_RING:.0%}",
            "That or more",
            {"ring": ring[ours].high >= TELEPORTING_ON_RING},
        ),
        Claim(
            f"On the tree no method passes {MOST_ON_TREE:.0%}",
            "None is clearly above",
            {name: tree[name].low <= MOST_ON_TREE for name in (*rivals, ours)},
        ),
    ]


def _cycle_claims(rates: Rates) -> list[Claim]:
    def gains(variant: str) -> dict[str, bool]:
        cases = [(f"`{WALK}`", "ring"), (f"`{TELEPORTING}`", "ring"), (f"`{TELEPORTING}`", "tree")]
        return {
            f"{method} on the {name}": clearly_below(rates[name][method], rates[name][method + variant])
            for method, name in cases
        }

    return [
        Claim(
            "Cycles lift both methods on the ring, and walking with teleports on the tree (section 5.3)",
            "Clearly above the same method without cycles",
            gains(CYCLES),
        ),
        Claim("The same, if each cycle starts afresh, as equation 4.1 assumes", "The same", gains(FRESH)),
        Claim(
            f"With cycles, walking alone reaches {WALK_WITH_CYCLES_ON_RING:.0%} on the ring",
            "Half of that, with or without fresh starts",
            {way: rates["ring"][f"`{WALK}`{way}"].value >= WALK_WITH_CYCLES_ON_RING / 2 for way in (CYCLES, FRESH)},
        ),
    ]
