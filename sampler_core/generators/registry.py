"""The generators by name."""

from typing import Any

from sampler_core.errors import InputError
from sampler_core.generators.assortative import Assortative
from sampler_core.generators.generator import Generator
from sampler_core.generators.independent import Blocks, ErdosRenyi
from sampler_core.generators.landscapes import Lattice, Ring, Tree
from sampler_core.generators.power_law import PowerLaw
from sampler_core.generators.regular import Regular
from sampler_core.generators.small_world import SmallWorld
from sampler_core.graph.graph import Graph
from sampler_core.notebook import notebook_progress
from sampler_core.parameters.base import unknown

_GENERATORS = (ErdosRenyi(), Assortative(), PowerLaw(), SmallWorld(), Blocks(), Regular(), Lattice(), Ring(), Tree())


def generate(model: str, *, seed: int = 1, **parameters: Any) -> Graph:
    """Make a synthetic graph. The same model, parameters and seed give the same graph.

    >>> generate("power-law", nodes=100, edges=300)
    <Graph: 100 nodes, 300 edges, undirected>
    """
    generator = find_generator(model)
    with notebook_progress("Generating") as progress:
        return generator.build(generator.parse(parameters | {"seed": seed}), progress)


def all_generators() -> tuple[Generator, ...]:
    return _GENERATORS


def find_generator(name: str) -> Generator:
    for generator in _GENERATORS:
        if generator.name == name:
            return generator
    raise InputError(unknown("model", name, [generator.name for generator in _GENERATORS]), parameter="model")


def warm_up() -> None:
    """Compile every generator ahead of time."""
    for generator in _GENERATORS:
        generate(generator.name, nodes=200)
