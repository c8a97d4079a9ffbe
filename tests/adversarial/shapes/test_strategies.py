"""Hypothesis draws only what a subject of each shape may be sent, and finds its faults."""

from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.stateful import run_state_machine_as_test

from adversarial.strategies import hull_machine, point_sets, repeated_points, updates
from tests.adversarial.shapes.strict import FloatBreakpoints, LeavesWindowStale, strict
from tests.adversarial.shapes.test_orders import SHAPES, named, subject_of

QUICK = settings(max_examples=8, stateful_step_count=6)


@pytest.mark.parametrize("shape", SHAPES[1:9], ids=named)
@settings(max_examples=15)
@given(data=st.data())
def test_updates_keep_the_order(shape, data):
    hull = strict(**shape)()
    steps = data.draw(updates(min_size=6, **shape))
    for name, point in steps:
        getattr(hull, name)(point)
    assert len(hull.points) == sum(1 if name == "insert" else -1 for name, _ in steps)


@settings(max_examples=20)
@given(point_sets(min_size=3, insertions="increasing-x"))
def test_a_list_increases_in_x(points):
    assert all(a[0] < b[0] for a, b in pairwise(points))


def test_copies_cannot_increase_in_x():
    with pytest.raises(ValueError, match="cannot increase"):
        repeated_points(insertions="increasing-x")


@pytest.mark.parametrize("shape", SHAPES[2::4], ids=named)
def test_the_machine_passes_a_lawful_subject(shape):
    subject, _ = subject_of(shape, SHAPES.index(shape))
    run_state_machine_as_test(hull_machine(subject), settings=QUICK)


@pytest.mark.heavy
@pytest.mark.no_cover
@pytest.mark.parametrize(
    ("subject", "complaint"),
    [
        (LeavesWindowStale, r"vertices\(\): expected"),
        (FloatBreakpoints, r"maximum\(-?\d+\): expected"),
    ],
)
def test_the_machine_finds_a_fault(subject, complaint):
    with pytest.raises(AssertionError, match=complaint):
        hull_machine(subject).TestCase().runTest()
