"""The outline follows the hull at a polylogarithm for each vertex that changes, with no cliff."""

from itertools import pairwise
from random import Random

import numpy as np
import pytest

from fdh import FastHull, convex_hull
from fdh._fast import _native
from tests.support.native import cloud, state

pytestmark = pytest.mark.no_cover

RADIUS = 1000  # of the cloud


def work_of(call, *arguments):
    before = _native.work_done()
    call(*arguments)
    return _native.work_done() - before


def measure(hull):
    return hull.area(), hull.perimeter()


def corners(turn, radius=1.1 * RADIUS):
    angles = np.linspace(0, 2 * np.pi, 40, endpoint=False) + turn
    return radius * np.column_stack((np.cos(angles), np.sin(angles)))


def churn(hull, points, step):
    hull.remove(points[step])
    hull.covers((1, 1))
    hull.insert(points[step][::-1])
    hull.covers((1, 1))


def moving_corners(hull, _, step):
    for corner in corners((step - 1) / 100).tolist():
        hull.discard(corner)
    hull.insert_many(corners(step / 100))


def passing_spike(hull, _, step):
    for update in (hull.insert, hull.remove):
        update((step, 3 * RADIUS))
        hull.covers((0, RADIUS))


def swapped_spike(hull, _, step):
    """It hides an arc that is in the forest by now, and the arc is uncovered for a moment."""
    hull.discard(((step - 1) / 2**30, 3 * RADIUS))
    hull.covers((0, RADIUS))
    hull.insert((step / 2**30, 3 * RADIUS))


@pytest.mark.parametrize("scale", [1, 2.0**-700, 2.0**700])
def test_the_perimeter_is_kept_at_any_scale_and_past_a_far_point(scale):
    x = np.arange(2000.0)
    points = scale * np.column_stack((x, x * x))
    hull = FastHull([*points.tolist(), (max(1e-200 * scale, 5e-324), 0)])
    hull.remove((0, 0))
    hull.insert((0, 0))
    expected = hull.perimeter()
    for far in (1e9, 1e30, 1e90):
        for update in (hull.insert, hull.remove):
            update((scale * 1000, scale * far))
            assert work_of(hull.perimeter) < 400
    assert hull.perimeter() == expected
    assert work_of(hull.perimeter) == 0


@pytest.mark.parametrize("change", [churn, moving_corners, passing_spike, swapped_spike])
def test_ten_times_the_points_cost_little_more_when_few_vertices_change(change):
    def work(count):
        points = cloud("circle", count).tolist()
        hull = FastHull(points)

        def play(steps):
            for step in steps:
                change(hull, points, step)
                measure(hull)

        play(range(4))  # what it hides is moved and planted once
        return work_of(play, range(4, 24))

    assert work(50_000) < 2 * work(5000)


@pytest.mark.parametrize("share", [0.001, 0.01, 0.1, 0.4])
def test_a_large_change_costs_no_more_than_starting_afresh(share):
    points, spike = cloud("circle", 20_000), (0, RADIUS / np.cos(np.pi * share))
    afresh = work_of(lambda: measure(FastHull(points)))
    hull = FastHull(points)
    measure(hull)
    for update in (hull.insert, hull.remove) * 3:
        update(spike)
        hull.covers((0, 0))
        assert work_of(measure, hull) < min(afresh, 2000 + 40 * share * len(points))


@pytest.mark.parametrize("covers_between", [False, True])
@pytest.mark.parametrize("query", [FastHull.area, FastHull.perimeter, lambda h: h.extreme((1, 2))])
def test_no_ratio_of_updates_to_queries_is_a_cliff(query, covers_between):
    hull, fresh = FastHull(cloud("circle", 20_000)), iter(cloud("circle", 6000, 1).tolist())
    query(hull)

    def play(ratio, rounds):
        for _ in range(rounds):
            for _ in range(ratio):
                hull.insert(next(fresh))
                if covers_between:
                    hull.covers((1, 1))
            query(hull)

    ratios = [1, 2, 4, 8, 9, 16, 32, 33, 64, 65, 128, 256, 500, 1000]
    rounds = [max(1, 200 // ratio) for ratio in ratios]
    costs = [work_of(play, r, n) / (n * (r + 1)) for r, n in zip(ratios, rounds, strict=True)]
    assert all(0.5 < after / before < 2 for before, after in pairwise(costs)), costs


def test_a_spike_that_comes_and_goes_moves_no_vertex():
    hull = FastHull(cloud("circle", 5000))
    measure(hull)
    for step in range(500):
        passing_spike(hull, None, step)
        assert work_of(measure, hull) == 0


def test_queries_alone_come_to_settle_and_index_the_outline():
    hull = FastHull(cloud("circle", 5000))
    hull.vertices()
    for update in (hull.insert, hull.remove):
        update((0, 3 * RADIUS))
        hull.covers((0, 0))
        assert state(hull)["doubts"]
        for _ in range(1500):
            hull.covers((0, 0))
        assert state(hull)["indexed"]


@pytest.mark.differential
def test_a_mixed_batch_on_an_outline_too_large_for_the_cache():
    points, fresh = cloud("circle", 17_000), cloud("circle", 150, 1)
    codes = np.tile([1, 0, -1, 0], 150)
    rows = np.stack([fresh, fresh, points[:150], points[:150]], axis=1).reshape(-1, 2)
    hull = FastHull(points)
    assert hull.apply(codes, rows).tolist() == [0, -1] * 150
    hull.check()


@pytest.mark.differential
@pytest.mark.parametrize("bucket_size", [2, 32, 1024])
@pytest.mark.parametrize("name", ["circle", "parabolas"])
def test_arcs_that_spikes_hide_and_uncover(name, bucket_size, is_long):
    """Three nested rings, of which a lost spike or a lost arc uncovers parts."""
    for seed in range(40 if is_long else 1):
        rng, ring = Random(seed), cloud(name, 1500, seed)
        stored = list({*map(tuple, (ring * np.resize([1, 1, 0.99, 0.75], (1500, 1))).tolist())})
        hull, spikes = FastHull(stored, bucket_size=bucket_size), []
        for _ in range(80):
            (x, y), reach = rng.choice(stored), rng.choice((1.001, 1.03, 1.25, 4))
            if rng.random() < 0.1:
                arc = sorted(stored, key=lambda p, x=x, y=y: -p[0] * x - p[1] * y)[:70]
                hull.remove_many(arc)
                stored = sorted({*stored} - {*arc})
            elif spikes and rng.random() < 0.55:
                hull.remove(spikes.pop(rng.randrange(len(spikes))))
            else:
                spikes.append((x * reach, y * reach))
                hull.insert(spikes[-1])
            points = np.array(stored + spikes)
            vertices, queries = points[convex_hull(points)], points[-rng.choice((1, 3, 40)) :]
            truth = FastHull(vertices)
            assert hull.locate_many(queries).tolist() == truth.locate_many(queries).tolist()
            assert (hull.upper_at(x), hull.extreme((x, y))) == (
                truth.upper_at(x),
                truth.extreme((x, y)),
            )
            hull.check()
            if rng.random() < 0.3:
                assert measure(hull) == measure(truth)
                assert np.array_equal(hull.vertices_array(), vertices)
