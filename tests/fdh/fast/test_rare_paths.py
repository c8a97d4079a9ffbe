"""Inputs aimed at branches of the C++ that random clouds seldom take."""

from random import Random

import numpy as np
import pytest

from fdh import ExactHull, FastHull
from fdh._fast.doubles import native
from tests.support.native import assert_holds, busy_hull, cloud, state

BOWL = [(x, x * x - 200**2) for x in range(-200, 201)]
LID = [(x, 0) for x in range(-199, 200, 3)]


def assert_same_answers(fast, exact, queries):
    for query in queries:
        assert fast.locate_many([query]).tolist() == [exact.locate(query)]
        assert fast.tangents(query) == exact.tangents(query)
        assert fast.extreme(query) == exact.extreme(query)


@pytest.mark.parametrize("way", [1, -1])
def test_a_bucket_that_empties_from_one_end(way):
    points = BOWL[::way]
    fast, exact = FastHull(points, bucket_size=2), ExactHull(points)
    fast._core.unsettle()
    for x, y in points[:290]:
        for hull in (fast, exact):
            hull.remove((x, y))
        assert_same_answers(fast, exact, [(x + 2 * way, y + 1)])
        if x % 50 == 0:
            assert fast.vertices() == exact.vertices()
            fast._core.unsettle()
    fast.check()


@pytest.mark.parametrize("seed", range(3))
def test_ties_between_buckets(seed):
    rng, fast, exact = Random(seed), FastHull(BOWL[1:-1], bucket_size=2), ExactHull(BOWL[1:-1])
    for point in rng.sample(LID, 40):
        for hull in (fast, exact):
            hull.insert(point)
        fast._core.unsettle()
        assert_same_answers(fast, exact, [(0, 1), (rng.choice((-300, 300)), 0)])


def test_a_bridge_that_alternating_tangents_approach_slowly():
    points = [(x, -(16.0 ** -abs(x))) for x in range(-32, 33) if x]
    hull = FastHull([*points, (-32, 9), (32, 9), (-32, -9), (32, -9)], bucket_size=2)
    hull.vertices()
    hull.remove_many([(-32, 9), (32, 9), (-32, -9), (32, -9)])
    assert_holds(hull, points)


def test_a_query_in_the_octagon_after_its_witnesses_have_gone():
    points = cloud("box", 2000)
    hull = busy_hull(points, bucket_size=1024)
    middle = tuple(points.mean(axis=0))
    assert state(hull)["octagon"]
    kept = points.sum(axis=1) < sum(middle) + 0.6 * np.ptp(points[:, 0])
    hull.remove_many(points[~kept])
    assert hull.covers(middle)
    assert_holds(hull, points[kept])


def test_hidden_points_alone_bring_on_a_rebuild():
    points = cloud("box", 500)
    hull, middle = busy_hull(points), tuple(points.mean(axis=0))
    hull.apply([1, -1] * 700, [middle] * 1400)
    assert not state(hull)["built"]
    assert_holds(hull, points)


def test_the_core_refuses_arguments_that_do_not_fit():
    core, codes, rows = native.Hull(2), np.zeros(2, np.int8), np.zeros((2, 2))
    unaligned = np.zeros(33, np.uint8)[1:].view(np.float64).reshape(2, 2)
    for arguments in [(codes[:1], rows, codes), (codes, rows, codes[:1])]:
        with pytest.raises(ValueError, match="do not fit"):
            core.apply(*arguments)
    with pytest.raises(ValueError, match="not aligned"):
        core.apply(codes, unaligned, codes.copy())
    with pytest.raises(ValueError, match="below 2"):
        native.Hull(1)
    with pytest.raises(RuntimeError, match="does not hold"):
        core.__exit__()
    assert native.Hull.__new__(native.Hull).insert((0, 0)) is None


def test_batches_that_the_plain_path_hands_on():
    hull, rows = FastHull(BOWL), np.array([(0.0, -1.0), (0.0, 1.0)] * 33_000)
    codes = np.zeros(len(rows), np.int8)
    assert hull.apply(codes, rows).tolist() == [1, -1] * 33_000
    assert hull.apply(codes[:2], np.repeat(rows[:2], 2, axis=1)[:, ::2]).tolist() == [1, -1]
    with pytest.raises(ValueError, match="3 codes for 2 points"):
        hull.apply(codes[:3], rows[:2])
    with pytest.raises(KeyError, match="row 1"):
        hull.apply(np.array([1, -1], np.int8), rows[:2])
    assert len(hull) == len(BOWL)


def test_a_small_hull_that_uncovers_more_vertices_than_it_can_hold():
    frame = [(-900, -90_000), (900, -90_000), (900, 9), (-900, 9)]
    for corners in (frame, [(0, -90_000), *frame[2:]]):
        fast, exact = FastHull(BOWL + corners), ExactHull(BOWL + corners)
        for corner in corners:
            for query in [(0, -(200**2)), (150, -17_501), (200, 0)]:
                assert fast.locate(query) == exact.locate(query)
            for hull in (fast, exact):
                hull.remove(corner)
        assert fast.vertices() == exact.vertices()
