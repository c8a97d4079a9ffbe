from collections import Counter
from fractions import Fraction
from random import Random

import pytest

from adversarial._judge.distances import squared_gap
from adversarial._judge.plan import make_plan
from adversarial._judge.tolerance import _Boundary
from adversarial._judge.verdict import compare, judge
from adversarial._model.operations import Operation, parse_answer, parse_operation
from adversarial._model.profile import EVERY_OPERATION, checked_profile
from adversarial.families import FAMILIES
from adversarial.families._script import draw_plan
from adversarial.subjects._subject import InProcess
from oracles import SemiStaticHull
from oracles.plane import exact

SQUARE = "0 0 10 0 10 10 0 10"


def profile_with(**promises):
    operations = [*EVERY_OPERATION, "orientation"]
    return checked_profile({"name": "x", "operations": operations, **promises})


def welding(tolerance, *, flat=True):
    class Welding:
        """Takes a point for a copy of one nearby, and drops vertices that are nearly on an edge."""

        def __init__(self):
            self.points = Counter()

        def insert(self, point):
            x, y = exact(point)
            near = (p for p in self.points if max(abs(p[0] - x), abs(p[1] - y)) <= tolerance)
            self.points[next(near, (x, y))] += 1

        def remove(self, point):
            assert self.discard(point)

        def discard(self, point):
            is_stored = exact(point) in self.points
            self.points -= Counter([exact(point)])
            return is_stored

        def __len__(self):
            return self.points.total()

        def count(self, point):
            return self.points[exact(point)]

        def __getattr__(self, name):
            ring = SemiStaticHull(self.points).vertices()
            for vertex in ring.copy():
                at = ring.index(vertex)
                sides = ring[at - 1], ring[(at + 1) % len(ring)]
                if len(ring) > 2 and squared_gap(vertex, *sides) <= tolerance**2:
                    ring.remove(vertex)
            assert flat or len(ring) > 2 or name == "clear"
            return getattr(SemiStaticHull(ring), name)

        def clear(self):
            self.points.clear()

    return InProcess(Welding)


def failures(subject, names, seeds=(0,), **promises):
    profile = checked_profile({"name": "x", "operations": EVERY_OPERATION, **promises})
    plans = (draw_plan(FAMILIES[name], profile, seed) for name in names for seed in seeds)
    return [failure for plan in plans for failure in judge(plan, subject).failures]


@pytest.mark.no_cover
@pytest.mark.parametrize(("tolerance", "flat"), [(1e-9, True), (0.15, False), (1, True)])
def test_a_subject_within_its_tolerance_is_not_accused(tolerance, flat, is_long):
    subject = welding(Fraction(tolerance), flat=flat)
    names = ["ulp-cluster", "near-collinear", "tenths", "small-fractions", "rim-walk"]
    promises = {"flat": flat, "max_abs": 1e6}
    assert failures(subject, names[:2], **promises)
    if is_long:
        names = [name for name, family in FAMILIES.items() if not family.long]
    assert (
        failures(subject, names, range(3 if is_long else 1), tolerance=tolerance, **promises) == []
    )


def test_a_subject_beyond_its_tolerance_is():
    assert failures(welding(Fraction(1)), ["small-fractions"], tolerance=0.01)


@pytest.mark.parametrize(
    ("stored", "query", "lawful", "unlawful"),
    [
        (f"{SQUARE} 5 -0.01", "vertices", SQUARE, "0 0 10 0 10 10"),
        (f"{SQUARE} 5 -0.01", "vertices", f"{SQUARE} 0.001 0", "0 0 10 10 10 0 0 10"),
        (f"{SQUARE} 5 -0.01", "vertices", "0 10 10 10 10 0 0 0", f"{SQUARE} 0.1 0"),
        (f"{SQUARE} 5 -0.03", "vertices", "0 0 5 -0.03 10 0 10 10 0 10", SQUARE),
        (f"{SQUARE} 0.01 5 1 5", "vertices", f"{SQUARE} 0.01 5", f"{SQUARE} 1 5"),
        (f"{SQUARE} 0 5", "vertices", SQUARE, f"{SQUARE} 0 5"),
        (SQUARE, "vertices", SQUARE, f"{SQUARE} 0 0"),
        ("0 0 5 0.001 10 0", "vertices", "0 0 10 0", "0 0 5 0.001"),
        ("0 0 0.01 0", "vertices", "0 0", "none"),
        ("0 0 0.01 0", "vertices", "0.01 0", "nan 0"),
        (f"{SQUARE} 10.01 5 9 5", "extreme 1 0", "10 0", "9 5"),
        (f"{SQUARE} 5 -0.01", "tangents -5 0", "0 0 0 10", "0 0 10 10"),
        (SQUARE, "area", "99.9", "90"),
        (SQUARE, "perimeter", "39.99", "39"),
    ],
)
def test_the_line_between_lawful_and_not(stored, query, lawful, unlawful):
    assert is_accepted(stored, query, lawful)
    assert not is_accepted(stored, query, unlawful)


@pytest.mark.parametrize(
    ("near", "far", "answer"),
    [
        ("covers 10.01 5", "covers 10.03 5", "true"),
        ("locate 9.99 5", "locate 9.9 5", "outside"),
        ("intersects_line 10.01 0 10.01 1", "intersects_line 11 0 11 1", "true"),
        ("tangents 10.01 5", "tangents 11 5", "none"),
        ("count 0 0.01", "count 0 1", "1"),
        ("orientation 0 0 9 0.01 1 0", "orientation 0 0 9 1 1 0", "0"),
    ],
)
def test_only_a_query_near_the_boundary_may_go_either_way(near, far, answer):
    assert is_accepted(SQUARE, near, answer)
    assert not is_accepted(SQUARE, far, answer)


def test_the_distance_to_a_boundary_is_that_to_its_nearest_edge():
    rng = Random(0)
    for count in [1, 2, 3, 5, 30] * 20:
        query, *points = (exact(rng.choices(range(9), k=2)) for _ in range(count + 1))
        ring = SemiStaticHull(points).vertices()
        nearest = min(squared_gap(query, ring[i - 1], vertex) for i, vertex in enumerate(ring))
        assert _Boundary(ring).squared_gap(query) == nearest


def is_accepted(stored, query, answer):
    inserts = [Operation("insert", (p,)) for p in parse_answer("vertices", stored, floating=True)]
    step = parse_operation(query, floating=True)
    plan = make_plan([*inserts, step], profile_with(tolerance=0.01))
    verdict = compare(
        plan, [*["ok"] * len(inserts), parse_answer(step.name, answer, floating=True)]
    )
    assert verdict.checked == 1
    return not verdict.failures
