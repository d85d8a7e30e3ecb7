"""Many small repeats of `hubs` and `minimum`, on one thread."""

from functools import partial

import sampler_core
from benchmarks.harness import dataset, race, report, seconds
from sampler_core.analyses.minimum.rules import METHODS

run = partial(sampler_core.run, threads=1)


def main() -> None:
    lattice = sampler_core.generate("lattice", nodes=10**6)
    for method in METHODS:
        elapsed = seconds(partial(run, "minimum", lattice, methods=[method], temperature=1e-5, repeats=5000), rounds=2)
        report(f"minimum, 5,000 repeats of {method} on the million-node lattice", elapsed, "s", at_most=3)
    if enron := dataset("snap/email-Enron.txt.gz"):
        elapsed = seconds(partial(run, "hubs", sampler_core.read_graph(enron), methods=["sawj"], repeats=10_000))
        report("hubs, 10,000 repeats of sawj on Enron", elapsed, "s", at_most=1)

    # So short that even clearing a byte for each node would take most of a repeat.
    for analysis, parameters in (("hubs", {"methods": ["sawj"], "blind": True}), ("minimum", {"methods": ["walk"]})):
        short = partial(run, analysis, lattice, budget=10, **parameters)
        times = race({"few": partial(short, repeats=1000), "many": partial(short, repeats=101_000)})
        each = (times["many"] - times["few"]) / 100_000 * 1e6
        report(f"{analysis}, one more repeat with a budget of 10 on a million nodes", each, "µs", at_most=10)


if __name__ == "__main__":
    main()
