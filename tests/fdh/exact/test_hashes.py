"""No choice of coordinates makes a dictionary quadratic."""

import sys
from fractions import Fraction

import numpy as np
import pytest

from fdh import ExactHull, convex_hull, convex_layers
from fdh._core.salted import number_key, point_key

MODULUS = sys.hash_info.modulus


def play(points):
    hull = ExactHull(points[::2])
    hull.insert_many(points[1::2])
    hull.intersection(hull)
    hull.check()
    hull.remove_many(points)
    convex_hull(np.array(points, dtype=object))
    convex_layers(points)


@pytest.mark.no_cover
def test_numbers_whose_hashes_collide_are_compared_no_more_than_others(monkeypatch):
    calls, is_equal = [], Fraction.__eq__
    monkeypatch.setattr(Fraction, "__eq__", lambda a, b: calls.append(0) or is_equal(a, b))

    def comparisons(step):
        calls.clear()
        play([(Fraction(k * step, 257), Fraction(k * k * step, 257)) for k in range(1, 150)])
        return len(calls)

    assert comparisons(MODULUS) < 1.1 * comparisons(MODULUS + 2)


def test_equal_numbers_have_one_key():
    assert number_key(2) == number_key(2.0) == number_key(Fraction(2))
    assert point_key((0.5, 2**70)) == point_key((Fraction(1, 2), 2.0**70))
    assert len({hash(point_key((0, k * MODULUS))) for k in range(99)}) == 99
