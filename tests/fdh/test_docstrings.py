"""Every example in a docstring runs, each with a fresh `hull`."""

import doctest
import importlib
import inspect

import pytest

from fdh import (
    ExactHull,
    FastHull,
    convex_hull,
    convex_hulls,
    convex_layers,
    hull_measures,
    orientation,
)

MODULES = [
    "adversarial.subjects._static",
    "fdh._core.base",
    "fdh._core.chains",
    "fdh._core.container",
    "fdh._core.updates",
    "oracles._ch_tree",
    "oracles._second_opinion.graham",
    "oracles._semi_static",
]
FINDER = doctest.DocTestFinder()
# Public names give their module as `fdh`, so a search of their files would pass them over.
FUNCTIONS = [convex_hull, convex_hulls, convex_layers, hull_measures, orientation]
OWNERS = [ExactHull, FastHull, *FUNCTIONS, *map(importlib.import_module, MODULES)]
EXAMPLES = [test for owner in OWNERS for test in FINDER.find(owner) if test.examples]


def test_every_owner_has_an_example():
    assert all(any(test.examples for test in FINDER.find(owner)) for owner in OWNERS)


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.name)
def test_an_example(example):
    hull = ExactHull([(0, 0), (4, 0), (0, 4), (1, 1)])
    example.globs.update(hull=hull, ExactHull=ExactHull, FastHull=FastHull)
    assert doctest.DocTestRunner(verbose=False).run(example).failed == 0


@pytest.mark.parametrize("build", [ExactHull, FastHull])
def test_each_public_method_gives_its_cost_and_an_example(build):
    for name in (name for name in dir(build) if not name.startswith("_")):
        text = inspect.getdoc(getattr(build, name))
        assert "O(" in text, name
        assert ">>>" in text, name
