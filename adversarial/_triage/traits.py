"""What is special about a trace. The traits that survive shrinking are the fault's needs."""

import math
from collections import Counter
from collections.abc import Sequence
from enum import StrEnum
from itertools import combinations

from adversarial._judge.grading import GREATEST_ORDINARY, LEAST_ORDINARY, has_ordinary_numbers
from adversarial._judge.lattice import LatticeHull
from adversarial._judge.plan import follow, stored_after
from adversarial._model.numerals import Point, is_small_integer, magnitude, nearest_double
from adversarial._model.operations import ENVELOPE_QUERIES, Operation
from adversarial._model.profile import Profile
from oracles.plane import cross_sign

MANY_POINTS = 24
_NEAR = 2**-16  # of the figure's extent; and an extent under its root is small


class Trait(StrEnum):
    COPIES = "copies"
    REMOVAL = "a removal"
    RESET = "a reset"
    EARLIER_QUERY = "an earlier query"
    MANY_POINTS = "many points"
    FLAT = "a hull with no area"
    SHARED_X = "a shared x"
    SHARED_Y = "a shared y"
    COLLINEAR = "collinear points"
    LONG_NUMBERS = "long numbers"  # any but small integers
    HUGE_NUMBERS = "huge numbers"
    TINY_NUMBERS = "tiny numbers"
    NEAR_COPIES = "near copies"
    SMALL_FIGURE = "a small figure"
    NEGATIVE_ZERO = "a negative zero"


_NEVER_FLAT = {"orientation", *ENVELOPE_QUERIES}  # these are not about a region
TIES = frozenset({Trait.SHARED_X, Trait.SHARED_Y, Trait.COLLINEAR})
# What a maintainer could take for an excuse.
EXOTIC = frozenset(Trait) - TIES - {Trait.LONG_NUMBERS, Trait.REMOVAL, Trait.FLAT}


def traits_of(trace: Sequence[Operation], profile: Profile) -> frozenset[Trait]:
    """All that the trace has, whether or not a fault needs it."""
    found = set()
    stored: Counter[Point] = Counter()
    for step in trace:
        if step.name == "insert":
            if step.points[0] in stored:
                found.add(Trait.COPIES)
            elif len(stored) == MANY_POINTS:
                found.add(Trait.MANY_POINTS)
        elif not step.is_query:
            found.add(Trait.RESET if step.name == "clear" else Trait.REMOVAL)
        follow(stored, step, profile)
    if any(step.is_query for step in trace[:-1]):
        found.add(Trait.EARLIER_QUERY)
    if len(LatticeHull(stored).vertices()) < 3 and trace[-1].name not in _NEVER_FLAT:
        found.add(Trait.FLAT)
    relevant = [*(step for step in trace[:-1] if not step.is_query), *trace[-1:]]
    placed = {point for step in relevant if step.is_placed for point in step.points}
    numbers = _of_numbers([point for step in relevant for point in step.points])
    return frozenset(found | numbers | _ties(list(placed)) | _near_ties(placed))


def needs(traits: frozenset[Trait]) -> frozenset[Trait]:
    """A shrunk trace's traits. Among long numbers, its ties are there by chance."""
    return traits - TIES if Trait.LONG_NUMBERS in traits else traits


def named(trace: Sequence[Operation], profile: Profile) -> list[str]:
    """The needs, less those that another one implies."""
    traits = traits_of(trace, profile)
    implied = {*TIES, Trait.NEAR_COPIES} if Trait.MANY_POINTS in traits else set()
    inserted = [repr(step.points) for step in trace if step.name == "insert"]
    if len(set(inserted)) == len(inserted):  # they differ only in the sign of a zero
        implied.add(Trait.COPIES)
    if traits & {Trait.TINY_NUMBERS, Trait.HUGE_NUMBERS}:
        implied.add(Trait.LONG_NUMBERS)
    if Trait.TINY_NUMBERS in traits and not has_ordinary_numbers(
        trace, stored_after(trace, profile)
    ):
        implied.add(Trait.SMALL_FIGURE)
    return sorted(map(str, needs(traits) - implied))


def _of_numbers(points: Sequence[Point]) -> set[Trait]:
    values = [value for point in points for value in point]
    sizes = {magnitude(value) for value in values}
    tests = {
        Trait.LONG_NUMBERS: not all(map(is_small_integer, sizes)),
        Trait.HUGE_NUMBERS: max(sizes, default=0) > GREATEST_ORDINARY,
        Trait.TINY_NUMBERS: any(0 < size < LEAST_ORDINARY for size in sizes),
        Trait.NEGATIVE_ZERO: any(not value and math.copysign(1, value) < 0 for value in values),
    }
    return {trait for trait, holds in tests.items() if holds}


def _near_ties(points: set[Point]) -> set[Trait]:
    """What a tolerance would notice. It is only a description, so doubles will do."""
    places = [complex(*(max(-1e300, min(nearest_double(v), 1e300)) for v in p)) for p in points]
    extent = max((abs(place - places[0]) for place in places), default=0)
    pairs = combinations(places, 2) if len(places) <= 3 * MANY_POINTS else ()
    tests = {
        Trait.SMALL_FIGURE: 0 < extent < _NEAR**0.5,
        Trait.NEAR_COPIES: len(places) > 3 * MANY_POINTS
        or any(abs(a - b) < _NEAR * extent for a, b in pairs),
    }
    return {trait for trait, holds in tests.items() if holds}


def _ties(points: list[Point]) -> set[Trait]:
    """Among many points, three on a line are taken for granted."""
    tests = {
        Trait.SHARED_X: len({x for x, _ in points}) < len(points),
        Trait.SHARED_Y: len({y for _, y in points}) < len(points),
        Trait.COLLINEAR: len(points) > 12
        or any(not cross_sign(*triple) for triple in combinations(points, 3)),
    }
    return {trait for trait, holds in tests.items() if holds}
