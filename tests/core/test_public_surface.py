"""Programs depend on these names and signatures. A release may add to them, and never take away."""

import doctest
import inspect

import pytest

import sampler_core

SIGNATURES = {
    "run": "analysis graph threads parameters",
    "read_graph": "path nodes options",
    "crawl": "analysis source start budget journal directed seed save parameters",
    "generate": "model seed parameters",
    "kernel_features": "graph kind order sigma walkers halt moves method seed threads",
    "layout": "graph threads",
    "related": "graph sources top restart",
    "random_walks": "graph starts length restart p q seed threads",
    "Graph.from_networkx": "graph weight",
    "Graph.from_scipy": "matrix labels directed",
    "Graph.to_networkx": "self",
    "Graph.to_scipy": "self",
    "Result.to_dict": "self",
    "Result.to_frame": "self method",
    "Result.write_report": "self path",
}


@pytest.mark.parametrize(("path", "arguments"), SIGNATURES.items())
def test_arguments_keep_their_names_and_order(path, arguments):
    found = sampler_core
    for name in path.split("."):
        found = getattr(found, name)
    assert list(inspect.signature(found).parameters) == arguments.split()


@pytest.mark.parametrize("name", ["run", "crawl", "random_walks", "kernel_features", "layout", "related"])
def test_docstring_examples_run(name):
    (examples,) = doctest.DocTestFinder().find(getattr(sampler_core, name), name)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted
    assert not failed
