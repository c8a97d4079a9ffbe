"""The chains of both builds, against both oracles."""

import math
from decimal import Decimal
from fractions import Fraction
from itertools import combinations, product

import numpy as np
import pandas
import pytest

from fdh import ExactHull, FastHull
from fdh._fast import _native
from oracles import GrahamHull, SemiStaticHull
from tests.support.answer_count import count_answers
from tests.support.native import CLOUDS, cloud

SIDES = ("upper", "lower")
both_builds = pytest.mark.parametrize("build", [ExactHull, FastHull])


def chains(hull, xs):
    heights = {side: [getattr(hull, f"{side}_at")(x) for x in xs] for side in SIDES}
    return heights, hull.upper_vertices(), hull.lower_vertices()


def truth(points, xs):
    first, second = (chains(oracle(points), xs) for oracle in (GrahamHull, SemiStaticHull))
    assert first == second
    return first


def assert_rounded(hull, xs, heights):
    for side in SIDES:
        found = getattr(hull, f"{side}_at_many")(xs)
        assert found.dtype == np.float64
        expected = [math.nan if height is None else float(height) for height in heights[side]]
        np.testing.assert_array_equal(found, expected)


def assert_agree(points, xs):
    expected, unsettled = truth(points, xs), FastHull(points, bucket_size=2)
    unsettled._core.unsettle()
    for hull in (ExactHull(points, bucket_size=2), FastHull(points), unsettled):
        assert_rounded(hull, xs, expected[0])
        assert chains(hull, xs) == expected, points
        count_answers(hull, 4 * len(xs) + 2)


@pytest.mark.differential
def test_subsets_of_a_grid(is_long):
    grid = list(product((0, 1, 3), (0, 1, 3)))
    for size in range(10 if is_long else 3):
        for points in combinations(grid, size):
            assert_agree(points, [-1, 0, 0.5, 1, 3, 4])
    assert_agree(grid, [0, 2, 3])


@pytest.mark.differential
@pytest.mark.no_cover
@pytest.mark.parametrize("avx2", [True, pytest.param(False, marks=pytest.mark.heavy)])
@pytest.mark.parametrize("name", CLOUDS)
def test_each_cloud(name, avx2, is_long):
    _native.allow_avx2(avx2)
    try:
        for seed in range(avx2, 40 if is_long else 2, 2):
            points, others = np.split(cloud(name, 30, seed), [24])
            x = np.sort(points[:, 0])
            ends = np.nextafter(x[[0, 0, -1, -1]], [-np.inf, np.inf] * 2)
            xs = np.concatenate([x[::5], x[-1:], x[:8] / 2 + x[1:9] / 2, others[:, 0], ends])
            assert_agree(points.tolist(), xs[np.isfinite(xs)].tolist())
    finally:
        _native.allow_avx2(True)


@pytest.mark.differential
def test_heights_on_a_tie_at_zero_and_on_a_level_edge():
    ulp = 2.0**-52
    for a, b in [(1, 1 + ulp), (1 + ulp, 1 + 2 * ulp), (-3, 3), (0, 0), (0, 5e-324), (0.1, 0.7)]:
        assert_agree([(0, a), (6, b)], [0, 1, 2, 3, 6])


@pytest.mark.differential
def test_a_long_batch_on_a_long_chain_as_it_changes():
    x = np.arange(-3000.0, 3001, 2)
    hull, xs = FastHull(np.column_stack((x, x * x))), np.arange(-3001, 3002)
    expected = np.where(abs(xs) > 3000, np.nan, xs * xs + xs % 2)
    np.testing.assert_array_equal(hull.lower_at_many(xs), expected)
    hull.remove((0, 0))
    expected[abs(xs) < 2] = 4
    np.testing.assert_array_equal(hull.lower_at_many(xs[::-1]), expected[::-1])


@both_builds
def test_every_form_of_numbers(build):
    hull, xs = build([(0, 0), (4, 2)]), np.array([1.0, 2.0, 3.0])
    forms = [xs.astype(kind) for kind in ("i8", "u1", "f4", ">f8", np.longdouble, object)]
    forms += [np.repeat(xs, 2)[::2], np.frombuffer(b"-" + xs.tobytes(), offset=1)]
    forms += [
        pandas.Series(xs),
        np.ma.array(xs),
        range(1, 4),
        iter(xs),
        (1, Fraction(2), Decimal(3)),
    ]
    for form in forms:
        assert hull.upper_at_many(form).tolist() == [0.5, 1, 1.5]
    for empty in ([], np.empty(0)):
        assert hull.lower_at_many(empty).shape == (0,)
    assert [type(hull.upper_at(x)) for x in (np.float32(2), Decimal("0.5"))] == [int, Fraction]


@both_builds
@pytest.mark.parametrize("points", [[], [(0, 0), (4, 2)]])
@pytest.mark.parametrize(
    ("xs", "error", "message"),
    [
        (np.array([0, np.nan]), ValueError, "row 1: .*finite"),
        (np.array([0, np.inf], np.float32), ValueError, "row 1: .*finite"),
        ([0, -math.inf], ValueError, "row 1: .*finite"),
        ([0, "1"], TypeError, "row 1: .*real number"),
        ([0, (1, 2)], TypeError, "row 1: .*real number"),
        (np.ma.array([0.0, 1.0], mask=[0, 1]), TypeError, "row 1: .*real number"),
        (np.zeros((2, 2)), ValueError, r"shape \(k,\)"),
        (b"12", TypeError, "sequence of numbers"),
        (1.0, TypeError, "sequence of numbers"),
        (None, TypeError, "sequence of numbers"),
    ],
)
def test_bad_numbers_are_refused(build, points, xs, error, message):
    with pytest.raises(error, match=message):
        build(points).lower_at_many(xs)
    with pytest.raises(ValueError, match="finite"):
        build(points).upper_at(math.nan)


def test_only_the_reference_takes_what_no_double_equals():
    points = [(0, 0), (2**60, 2**60)]
    assert ExactHull(points).lower_at(Fraction(1, 3)) == Fraction(1, 3)
    with pytest.raises(ValueError, match="ExactHull"):
        FastHull(points).lower_at(Fraction(1, 3))
    for xs in ([0, 2**53 + 1], np.array([0, 2**53 + 1])):
        with pytest.raises(ValueError, match=r"row 1: .*ExactHull"):
            FastHull(points).lower_at_many(xs)


def test_a_height_past_the_doubles_is_infinite():
    hull = ExactHull([(0, -(10**400)), (1, 10**400)])
    assert hull.upper_at_many([0, 0.5, 1]).tolist() == [-math.inf, 0, math.inf]
