"""The filter of the static hulls.

`convex_hull` discards a point if a sample has one higher and one lower point in the slabs to its
left, and again in those to its right. No error bound comes into it. The lemmas are the steps of the
argument in `docs/native.md`; the formulas are copies of those in `static/staircase.cpp`.
`tests/fdh/static/test_native.py` holds the compiled loops to the premise of the last lemma.
"""

from tests.verification.lemmas import Case, prove
from tests.verification.symbolic import assume, constant, reals


def _rounded(name, first, second):
    """All that is assumed of a rounding is that it is monotone."""
    results = reals(f"{name}_1 {name}_2")
    assume((first <= second) >> (results[0] <= results[1]))
    assume((second <= first) >> (results[1] <= results[0]))
    return results


def slab_order():
    """A point in an earlier slab has a smaller x, however the slab's difference, product and
    truncation are rounded, as long as each rounding is monotone. Overflow is such a rounding.
    """
    a, b, origin, scale, last = reals("a b origin scale last")
    assume(scale > 0, last > 0)
    offsets = _rounded("offset", a - origin, b - origin)
    places = _rounded("place", *(offset * scale for offset in offsets))
    clamped = [min(last, max(constant(0), place)) for place in places]
    slab_a, slab_b = _rounded("slab", *clamped)
    return Case("order", (slab_a < slab_b) >> (a < b), (a < b) >> (slab_a < slab_b))


def _has_no_supporting_line(name, is_positive):
    normal_x, normal_y = reals(f"{name}_normal_x {name}_normal_y")
    some_beyond = (normal_x == 0) & (normal_y == 0)
    for quadrant, (way_x, way_y) in enumerate([(1, 1), (-1, 1), (-1, -1), (1, -1)]):
        x, y = reals(f"{name}_x{quadrant} {name}_y{quadrant}")
        assume(is_positive(way_x * x), way_y * y > 0)
        some_beyond |= normal_x * x + normal_y * y > 0
    return some_beyond


def quadrants():
    """Let a point, at the origin, have another in each of its four open quadrants. Then every line
    through it has one of them strictly on each side, so it is strictly inside their hull.
    """
    claim = _has_no_supporting_line("open", lambda x: x > 0)
    return Case("inside", claim, _has_no_supporting_line("closed", lambda x: x >= 0))


def run(quick):
    yield prove("Slabs keep the order of x", [slab_order], ["order"], "the converse holds too")
    yield prove(
        "A hidden point is strictly inside",
        [quadrants],
        ["inside"],
        "a point with the same x may stand in for a quadrant",
    )
