"""The native searches, on outlines settled and not, against the reference and the oracles."""

import pickle
from fractions import Fraction
from itertools import product
from random import Random
from unittest import mock

import numpy as np
import pytest

from fdh import ExactHull, FastHull, hull_measures
from fdh._fast import _native
from oracles import GrahamHull, SemiStaticHull
from tests.support.native import CLOUDS, cloud, state

LARGEST = float(np.finfo(float).max)


def rows_of(array):
    return [tuple(row) for row in array.tolist()]


def unsettled(points, bucket_size=2):
    """A hull whose vertices are spread over several trees, so that its edges join them."""
    hull = FastHull(points, bucket_size=bucket_size)
    for _ in range(1 + len(points).bit_length() // 3):
        hull._core.unsettle()
    hull.tangents((-0.5, 0.25))
    return hull


def settled(points):
    hull = FastHull(points)
    hull.vertices()
    return hull


def answers(hull, other, a, b):
    found = [hull.intersects(other), other.intersects(hull), hull.nearest(a), hull.distance(a)]
    if a != b:
        found += [hull.intersects_line(a, b), hull.line_intersection(a, b)]
    return found


def listings(hull, other):
    found = [hull.intersection(other), other.intersection(hull), hull.intersection(hull)]
    return [*found, hull.area(), hull.perimeter(), hull.diameter(), hull.minimum_rectangle()]


def assert_agrees(oracle, points, others, queries):
    truth = oracle(points), oracle(others)
    expected = [answers(*truth, a, b) for a, b in queries]
    forests = unsettled(points), unsettled(others)
    for hulls in (forests, (settled(points), settled(others))):
        assert [answers(*hulls, a, b) for a, b in queries] == expected, (points, others, queries)
    assert all(state(hull)["doubts"] for hull in forests)
    assert listings(*forests) == listings(*truth), (points, others)


def test_ties_on_small_grids(is_long):
    rng = Random(0)
    for _ in range(6000 if is_long else 250):
        side = rng.choice((2, 3, 4, 6, 12))
        grid, shift = list(product(range(side), repeat=2)), rng.choice((0, 0, 1, side // 2))
        points, others = (rng.choices(grid, k=rng.choice((1, 2, 3, 4, 6, 14))) for _ in "ab")
        others = [(x + shift, y - shift // 2) for x, y in others]
        queries = [
            [(rng.randint(-2, side + 1), rng.randint(-2, side + 1)) for _ in "ab"] for _ in "123"
        ]
        assert_agrees(SemiStaticHull, points, others, queries)


@pytest.mark.parametrize("name", CLOUDS)
def test_each_cloud(name, is_long):
    for seed in range(20 if is_long else 1):
        rows = rows_of(cloud(name, 28, seed))
        queries = list(zip(rows[20:24], rows[24:], strict=True))
        assert_agrees(GrahamHull if seed % 2 else SemiStaticHull, rows[:12], rows[12:20], queries)


@pytest.mark.parametrize("gap", [-1, 0, 1])
@pytest.mark.parametrize("swapped", [False, True])
def test_two_arcs_that_overlap_touch_or_miss(gap, swapped, is_long):
    rng = Random(gap)
    for _ in range(100 if is_long else 4):
        at = rng.randint(-30, 30)  # where the two parabolas have one tangent
        xs = [[at] * rng.randint(0, 1) + rng.sample(range(-40, 40), 40) for _ in "ab"]
        under = [(x, -x * x) for x in xs[0]]
        over = [(x, 2 * (x - at) ** 2 - x * x + gap) for x in xs[1]]
        arcs = [[p[::-1] if swapped else p for p in arc] for arc in (under, over)]
        assert_agrees(SemiStaticHull, *arcs, [rng.sample(arcs[1], 2), (arcs[1][0], arcs[0][1])])


FIRST_QUERIES = {
    **dict.fromkeys(["nearest", "distance", "tangents", "extreme"], ((9, 20),)),
    **dict.fromkeys(["distance_many", "tangents_many", "extreme_many"], ([(9, 20)],)),
    **dict.fromkeys(["line_intersection", "intersects_line"], ((0, 1), (9, 10))),
    "intersects_line_many": ([(0, 1)], [(9, 10)]),
    **dict.fromkeys(["area", "perimeter", "diameter", "width", "minimum_rectangle"], ()),
    **dict.fromkeys(["upper_at", "lower_at"], (8.5,)),
    **dict.fromkeys(["upper_at_many", "lower_at_many"], ([8.5],)),
    **dict.fromkeys(
        ["upper_vertices", "lower_vertices", "vertices_array", "intersects", "intersection"], ()
    ),
}


@pytest.mark.parametrize("name", FIRST_QUERIES)
@pytest.mark.parametrize("is_located_first", [False, True])
def test_a_query_does_its_own_upkeep(name, is_located_first):
    """Point location alone may leave a hull without a forest and without an outline."""

    def answer(build):
        hull, other = build([(3, 4), (8, 5), (4, 9)]), build([(5, 5), (9, 9)])
        if is_located_first:
            assert all(each.covers((6, 6)) for each in (hull, other))
        hull.insert((9, 12))
        given = [other] if name in ("intersects", "intersection") else FIRST_QUERIES[name]
        return np.array(getattr(hull, name)(*given), dtype=object).tolist()

    assert answer(FastHull) == answer(ExactHull)


@pytest.mark.parametrize("order", [1, -1])
def test_two_octagons_show_an_overlap_only_while_they_are_inside_their_hulls(order):
    points = cloud("box", 4000)
    # The native code takes two hulls in the order of their addresses.
    first, second = sorted([FastHull(), FastHull()], key=lambda hull: id(hull._core))[::order]
    for hull, shift in (first, 0), (second, 600):
        hull.insert_many(points + np.array([shift, 0]))
        hull.vertices()
    first.insert((-9, -9))
    before = _native.work_done()
    assert first.intersects(second)
    assert _native.work_done() == before
    logged = state(first)["logged"]
    for point in rows_of(points[points[:, 0] > 590]):
        first.remove(point)
    assert state(first)["octagon"]
    assert state(first)["logged"] > logged
    assert not first.intersects(second)
    assert not settled(points).intersects(settled(points + 1001))


def test_constructed_values_are_ordinary_fractions():
    first, second = (FastHull(cloud("circle", 9, seed)) for seed in (0, 1))
    tiny = FastHull([(0, 0), (3 * 5e-324, 0), (0, 2.0**80)])
    values = [v for p in first.intersection(second) + tiny.intersection(tiny) for v in p]
    for value in [*values, first.area(), tiny.area(), FastHull().area()]:
        twin = Fraction(value.numerator, value.denominator)
        assert type(value) is (int if twin.denominator == 1 else Fraction)
        assert (value.as_integer_ratio(), hash(value)) == (twin.as_integer_ratio(), hash(twin))
        assert pickle.loads(pickle.dumps(value)) + 1 == twin + 1


def test_the_running_perimeter_outlives_a_far_point():
    points = cloud("circle", 50)
    hull, expected = settled(points), ExactHull(points).perimeter()
    for far in (1e4, 1e18, 1e100, 1e300):
        assert hull.perimeter() == expected
        hull.insert((far, 1))
        assert hull.perimeter() == ExactHull(hull).perimeter()
        hull.check()
        hull.remove((far, 1))
    assert hull.perimeter() == expected


def test_the_filter_settles_ordinary_lengths():
    core = settled(cloud("disk", 300))._core
    assert None not in map(core.distance, rows_of(cloud("bell", 300)))
    assert all(1 <= len(core.best_stops(extent)) <= 2 for extent in range(3))


@pytest.mark.parametrize(
    ("points", "expected"),
    [
        ([(-1, 0), (2**53, 0)], 2**54),
        ([(-3, 0), (2**53, 0)], 2**54 + 8),
        ([(-1, 0), (2**53, 0), (0, 1e-200)], 2**54 + 4),
        ([(0, 0), (5e-324, 5e-324)], 3 * 5e-324),
        ([(0, 0), (LARGEST / 2, 0)], LARGEST),
        ([(-(2.0**969), 0), (LARGEST / 2, 0)], np.inf),
        ([(-(2.0**968), 0), (LARGEST / 2, 0)], LARGEST),
        ([(-LARGEST, 0), (LARGEST, 0)], np.inf),
    ],
)
def test_perimeters_at_and_near_a_tie(points, expected):
    assert FastHull(points).perimeter() == ExactHull(points).perimeter() == expected
    assert hull_measures(points, [0] * len(points))[2].tolist() == [expected]


@pytest.mark.parametrize("corner", [(3, 1), (3, Fraction(1, 3)), (2**53 + 1, 1), (3**700, 1)])
def test_the_common_region_with_an_exact_hull(corner):
    points, small = arc(200), ExactHull([(0, -9), (5, -9), corner])
    hull, expected = settled(points), ExactHull(points).intersection(small)
    assert hull.intersection(small) == small.intersection(hull) == expected
    with mock.patch("fdh._core.base.common_region", return_value=None):
        is_native = hull.intersection(small) == small.intersection(hull) == expected
    assert is_native == (corner == (3, 1))


def arc(count, way=1):
    x = np.random.default_rng(0).permutation(count) - count // 2
    return np.column_stack((x, -way * x * x)).astype(float)


def creeping(count):
    """Each chord's extreme point is near its end, so probing chords alone would creep."""
    x = np.exp2(np.random.default_rng(0).permutation(count) * (400 / count))
    return np.column_stack((x, -x * x))


SEARCHES = {
    "line_intersection": lambda hull, _, x, y: hull.line_intersection((x + 0.25, 0), (x + 0.25, 1)),
    "intersects_line": lambda hull, _, x, y: hull.intersects_line((x, y), (x, 1)),
    "intersects": lambda hull, other, *_: hull.intersects(other),
    "distance": lambda hull, _, x, y: hull.distance((1.5 * x, y / 2)),
}


@pytest.mark.parametrize("shape", [arc, creeping])
def test_searches_in_the_forest_do_polylogarithmic_work(shape):
    def work(count):
        points = shape(count)
        hulls = [unsettled(rows, 32) for rows in (points, points * (1, -1) + (0.5, -0.5))]
        most = dict.fromkeys(SEARCHES, 0)
        for (name, search), (x, y) in product(SEARCHES.items(), points[:32].tolist()):
            before = _native.work_done()
            search(*hulls, x, y)
            most[name] = max(most[name], _native.work_done() - before)
        assert state(hulls[0])["trees"] > 1
        assert state(hulls[0])["doubts"]
        return most

    small, large = work(2000), work(64_000)
    print(small, large)
    for name in SEARCHES:  # log³ n log log n grows by 3.6, the square root by 5.7
        assert 0 < large[name] < 3.6 * small[name], name
