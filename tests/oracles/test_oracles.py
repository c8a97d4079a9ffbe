"""The definition checks both opinions, which check each other; intervals check the numbers."""

import math
from collections import Counter
from fractions import Fraction
from itertools import product
from random import Random

import pytest

from adversarial._judge.plan import make_plan
from adversarial.families import FAMILIES
from fdh import ExactHull, orientation
from oracles import CHTreeHull, GrahamHull, SemiStaticHull
from oracles._definition import is_covered, vertex_set
from oracles._intervals import Intervals
from oracles.plane import cross, cross_sign, exact, squared_distance
from tests.support.differential import DOUBLES

GRID = list(product(range(4), repeat=2))
AROUND = list(product([Fraction(k, 2) for k in range(-1, 8)], repeat=2))


@pytest.fixture(params=range(7), ids="{} points".format)
def samples(request, is_long):
    """Tiny multisets of the grid, each with a generator for more choices."""
    rng = Random(request.param)
    return [(rng.choices(GRID, k=request.param), rng) for _ in range(200 if is_long else 4)]


@pytest.fixture(params=[SemiStaticHull, GrahamHull])
def oracle(request):
    return request.param


def test_vertices_are_the_points_that_the_others_do_not_cover(oracle, samples):
    for points, _ in samples:
        vertices = oracle(points).vertices()
        assert sorted(vertices) == sorted(vertex_set(points))
        assert vertices[:1] == sorted(points)[:1]
        assert all(
            cross(vertices[0], *vertices[k : k + 2]) > 0 for k in range(1, len(vertices) - 1)
        )


def test_a_point_is_inside_when_its_neighbourhood_is_covered(oracle, samples):
    step = Fraction(1, 100)  # nearer than any half-integer point comes to a line of this grid
    for points, rng in samples:
        hull = oracle(points)
        for x, y in rng.sample(AROUND, 4):
            near = ((x + step, y), (x - step, y), (x, y + step), (x, y - step))
            covered = is_covered((x, y), points)
            inside = covered and all(is_covered(point, points) for point in near)
            assert hull.locate((x, y)) == covered + inside - 1


@pytest.mark.parametrize("oracle", [GrahamHull, SemiStaticHull, CHTreeHull])
def test_a_chain_is_what_nothing_covers_from_its_side(oracle, samples):
    step = Fraction(1, 100)
    for points, _ in samples:
        hull = oracle(points)
        halves = (
            (hull.upper_vertices, hull.upper_at, step),
            (hull.lower_vertices, hull.lower_at, -step),
        )
        for chain, height_at, up in halves:
            free = [(x, y) for x, y in vertex_set(points) if not is_covered((x, y + up), points)]
            assert chain() == sorted(free)
            for x in (-1, 0, 0.5, Fraction(5, 3), 3):
                y, xs = height_at(x), [point[0] for point in points]
                assert (y is not None) == (bool(xs) and min(xs) <= x <= max(xs))
                assert y is None or is_covered((x, y), points) > is_covered((x, y + up), points)


def test_an_envelope_is_the_best_of_all_lines(oracle, samples):
    for points, _ in samples:
        hull = oracle(points)
        for x, (query, best) in product(
            (-2, 0, 0.5, 5e-324), ((hull.maximum, max), (hull.minimum, min))
        ):
            if points:
                assert query(x) == best(k * Fraction(x) + m for k, m in points)
            else:
                with pytest.raises(ValueError, match="empty"):
                    query(x)


def test_tangents_are_the_neighbours_of_an_inserted_point(oracle, samples):
    for points, rng in samples:
        for query in rng.sample(AROUND, 4):
            expected = None
            if points and not is_covered(query, points):
                ring = oracle([*points, query]).vertices()
                expected = ring[ring.index(query) - 1], ring[(ring.index(query) + 1) % len(ring)]
            assert oracle(points).tangents(query) == expected


def test_the_extreme_point_is_the_first_best_of_all(oracle, samples):
    for points, _ in samples:
        hull = oracle(points)
        for dx, dy in product((-1, 0, 2), repeat=2):
            if points and (dx or dy):
                assert hull.extreme((dx, dy)) == max(
                    sorted(points), key=lambda p, dx=dx, dy=dy: dx * p[0] + dy * p[1]
                )
            else:
                with pytest.raises(ValueError, match=r"direction|empty"):
                    hull.extreme((dx, dy))


def test_a_line_is_covered_exactly_between_the_ends_of_its_crossing(oracle, samples):
    for points, rng in samples:
        hull, (a, b) = oracle(points), map(exact, rng.sample(GRID, 2))
        ends, sides = hull.line_intersection(a, b), [cross(a, b, exact(p)) for p in points]
        assert hull.intersects_line(a, b) == (bool(points) and min(sides) <= 0 <= max(sides))
        assert all(cross(a, b, end) == 0 and is_covered(end, points) for end in ends)
        for (x, y), way in zip(ends[:1] + ends[-1:], (-1, 1), strict=False):
            beyond = x + way * (b[0] - a[0]) / 1000, y + way * (b[1] - a[1]) / 1000
            assert not is_covered(beyond, points)


def test_an_intersection_covers_what_both_hulls_cover(oracle, samples):
    for points, rng in samples:
        one, other = oracle(points), oracle(rng.choices(GRID, k=rng.randint(0, 4)))
        common = oracle(one.intersection(other))
        assert common.vertices() == other.intersection(one)
        assert one.intersects(other) == bool(len(common))
        for query in [*common, *rng.sample(AROUND, 20)]:
            assert common.covers(query) == (one.covers(query) and other.covers(query))


def test_area_follows_picks_theorem(oracle, samples):
    for points, _ in samples:
        hull = oracle(points)
        found, flat = Counter(map(hull.locate, GRID)), len(hull.vertices()) < 3
        assert hull.area() == (0 if flat else found[1] + Fraction(found[0], 2) - 1)


@pytest.mark.parametrize("oracle", [GrahamHull, SemiStaticHull, CHTreeHull])
def test_an_oracle_is_a_multiset_that_refuses_what_the_hulls_refuse(oracle):
    hull = oracle([(1, 2), (1.0, 2.0)])
    assert (len(hull), list(hull), hull.count((1, 2))) == (2, [(1, 2)] * 2, 2)
    assert [type(x) for x, _ in hull] == [int, int]
    with pytest.raises((ValueError, OverflowError)):
        hull.insert((math.inf, 0))
    assert len(hull) == 2
    with pytest.raises(KeyError):
        hull.remove((2, 1))
    with pytest.raises(ValueError, match="two different"):
        hull.line_intersection((0, 0), (0, 0))


@pytest.mark.parametrize("oracle", [GrahamHull, SemiStaticHull, CHTreeHull])
def test_answers_are_in_fractions_and_points_come_back_as_given_oldest_first(oracle):
    hull = oracle([(2, 0.0), (0.5, 3), (0, 0), (2, 0)])
    assert repr(list(hull)) == "[(2, 0.0), (2, 0.0), (0.5, 3), (0, 0)]"
    points = [*hull.vertices(), hull.extreme((1, 0)), *hull.tangents((9, 9))]
    points += [*hull.line_intersection((0, 0), (1, 1)), *hull.intersection(hull)]
    assert {type(value) for point in points for value in point} == {Fraction}
    assert [type(oracle().area()), type(oracle().perimeter())] == [Fraction, float]


@pytest.mark.differential
@pytest.mark.parametrize(
    "name",
    ["small-grid", "collinear-runs", "collapse-and-regrow", "near-collinear", "mixed-scales"],
)
def test_semi_static_gives_the_answers_of_the_graham_scan(name, is_long):
    for seed in range(100 if is_long else 1):
        operations = FAMILIES[name].operations(DOUBLES, seed)
        plans = [make_plan(operations, DOUBLES, oracle) for oracle in (SemiStaticHull, GrahamHull)]
        assert plans[0].steps == plans[1].steps


def test_a_squared_distance_is_exact():
    assert squared_distance(exact((0.5, 1)), exact((2, 3))) == Fraction(25, 4)


def test_intervals_confirm_the_predicates_on_a_near_collinear_grid():
    fine, coarse, undecided = Intervals(), Intervals(bits=53), 0
    for i, j in product(range(12), repeat=2):
        triangle = (0.5 + i * 2**-53, 0.5 + j * 2**-53), (12, 12), (24, 24)
        sign = (j > i) - (j < i)
        assert orientation(*triangle) == cross_sign(*triangle) == sign
        assert fine.orientation(*triangle) == (sign or None)
        assert coarse.orientation(*triangle) in (sign or None, None)
        undecided += coarse.orientation(*triangle) is None
    assert undecided > 12  # more than the collinear ones: an interval that holds 0 decides nothing


@pytest.mark.parametrize("scale", [1, Fraction(1, 3), 5e-324, 0.1, 1e300], ids=str)
def test_intervals_enclose_area_and_perimeter(scale, build):
    rng, intervals = Random(0), Intervals()
    for count in range(2, 9):
        points = [(rng.randrange(99) * scale, rng.randrange(99) * scale) for _ in range(count)]
        scan = GrahamHull(points)
        hull = (ExactHull if isinstance(scale, Fraction) else build)(points)
        low, high = intervals.area(scan.vertices())
        assert low <= hull.area() == scan.area() <= high <= low + Fraction(scale) ** 2 / 2**200
        low, high = intervals.perimeter(scan.vertices())
        assert float(low) == hull.perimeter() == scan.perimeter() == float(high)


@pytest.mark.parametrize("hull", [SemiStaticHull, GrahamHull, ExactHull])
@pytest.mark.parametrize(
    ("points", "perimeter"),
    [
        ([(0, 0), (Fraction(2**53 + 1, 2), 0)], 2**53),  # a tie goes to the even neighbour
        ([(0, 0), (Fraction(2**53 + 3, 2), 0)], 2**53 + 4),
        ([(0, 0), (Fraction(2**53 + 1, 2), 0), (2**51, 1)], 2**53 + 2),
        ([(0, 0), (2**53 + 1, 0), (2**52, 1)], 2**54 + 4),
        ([(0, 0), (2**200 + 2**147, 1)], 2**201 + 2**149),
        ([(0, 0), (10**400, 1)], math.inf),
    ],
)
def test_a_perimeter_is_the_nearest_double(hull, points, perimeter):
    assert hull(points).perimeter() == perimeter
