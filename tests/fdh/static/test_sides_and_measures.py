"""`side=` and `hull_measures` against the oracles, on every path."""

import math
from fractions import Fraction
from functools import cache
from itertools import combinations, pairwise, product

import numpy as np
import pytest

from fdh import convex_hull, convex_hulls, hull_measures
from oracles import GrahamHull, SemiStaticHull
from tests.support.float_modes import every_mode, in_mode
from tests.support.static import STATIC_CLOUDS, static_cloud

pytestmark = [pytest.mark.differential, pytest.mark.usefixtures("every_path")]

SIZES = (1, 2, 3, 11, 50)
WAYS = list(product(("upper", "lower"), (False, True)))


@cache
def truth(points):
    """The rows for each of `WAYS`, the area and the perimeter."""
    first, second = oracles = GrahamHull(points), SemiStaticHull(points)
    rows = []
    for side, collinear in WAYS:
        (chain,) = {tuple(getattr(oracle, f"{side}_vertices")()) for oracle in oracles}
        if collinear:
            chain = sorted({(x, y) for x, y in points if getattr(second, f"{side}_at")(x) == y})
        rows.append([points.index(point) for point in chain])
    assert (first.area(), first.perimeter()) == (second.area(), second.perimeter())
    is_finite = first.area() < 2**1024 - 2**970
    return rows, float(first.area()) if is_finite else math.inf, first.perimeter()


def assert_agree(sets, points):
    """`points` are those of the sets, one after the other."""
    groups = 2 * np.repeat(np.arange(len(sets)), [len(members) for members in sets])
    rows, areas, perimeters = zip(*map(truth, sets), strict=True)
    starts = np.searchsorted(groups, 2 * np.arange(len(sets) + 1))
    for way, (side, collinear) in enumerate(WAYS):
        _, offsets, indices = convex_hulls(points, groups, side=side, collinear=collinear)
        for group, (start, end) in enumerate(pairwise(starts)):
            alone = convex_hull(points[start:end], side=side, collinear=collinear)
            together = indices[offsets[group] : offsets[group + 1]] - start
            assert alone.tolist() == together.tolist() == rows[group][way]
    for order in (slice(None), slice(None, None, -1)):
        found = hull_measures(points[order], groups[order])
        assert [part.dtype for part in found] == [np.int64, np.float64, np.float64]
        expected = tuple(range(0, 2 * len(sets), 2)), areas, perimeters
        assert tuple(tuple(part.tolist()) for part in found) == expected


@pytest.mark.parametrize("name", STATIC_CLOUDS)
def test_each_cloud(name, is_long):
    for seed in range(20 if is_long else 1):
        sets = [static_cloud(name, size, seed) for size in SIZES]
        assert_agree([tuple(map(tuple, each.tolist())) for each in sets], np.concatenate(sets))


def test_subsets_of_a_grid(is_long):
    grid = list(product(range(3), repeat=2))
    sizes = range(1, 10) if is_long else (3, 8)
    sets = [points for size in sizes for points in combinations(grid, size)]
    assert_agree(sets, [point for points in sets for point in points])


@pytest.mark.parametrize("unit", [Fraction(1, 3), 3**700, Fraction(1, 3**700), 2**53 + 1])
def test_numbers_that_are_no_doubles(unit):
    points = tuple(
        (x * unit, y * unit) for x, y in [(0, 0), (0, 2), (1, 1), (1, 3), (2, 4), (2, 1)]
    )
    assert_agree([points], points)


def test_areas_at_and_near_a_tie():
    ulp, tiny = 2.0**-52, 5e-324
    legs = [(3, 1 + ulp), (3, 1 + 3 * ulp), (1 + ulp, 1 + ulp), (1, tiny), (3, tiny), (tiny, tiny)]
    sets = [((0, 0), (x, 0), (0, y)) for x, y in legs]
    sets += [((-tiny, 0), *points[1:]) for points in sets]
    assert_agree(sets, np.concatenate(sets))


@every_mode
def test_any_floating_point_mode(mode):
    points, groups = static_cloud("disk", 40) * 2.0**-530, np.arange(40) % 4
    with in_mode(mode):
        found = hull_measures(points, groups)
    np.testing.assert_array_equal(found, hull_measures(points, groups))


def test_no_points_and_bad_arguments():
    assert [len(part) for part in hull_measures([], [])] == [0, 0, 0]
    assert convex_hull([], side="upper").tolist() == []
    with pytest.raises(ValueError, match="1 labels for 2 points"):
        hull_measures([(0, 0), (1, 1)], ["a"])
    with pytest.raises(ValueError, match=r"row 1: .*finite"):
        hull_measures(np.array([(0, 0), (1, np.nan)]), ["a", "b"])
    for side in ("top", None, ["upper"]):
        with pytest.raises(ValueError, match="side must be"):
            convex_hull([(0, 0)], side=side)
        with pytest.raises(ValueError, match="side must be"):
            convex_hulls([(0, 0)], [0], side=side)
