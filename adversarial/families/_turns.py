"""Families of triples, aimed at an orientation test. A hull gets each triple as a triangle."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from adversarial._model.numerals import Number, Point
from adversarial.families._script import Script, family

_FOR_A_PREDICATE, _FOR_A_HULL = 64, 10  # triples in one trace


def _ask_turns(script: Script, draw: Callable[[], Sequence[Point]]) -> None:
    """In random order, since the point that is subtracted decides what is rounded."""
    operations = script.profile.operations
    for _ in range(_FOR_A_HULL if "insert" in operations else _FOR_A_PREDICATE):
        triple = script.shuffled(draw())
        script.ask("orientation", *triple)
        if "insert" in operations:
            script.insert(*triple[:2])
            script.ask("locate", triple[2])
            script.insert(triple[2])
            script.ask("vertices")
            script.probe(1)
            script.clear()


def _nudged(script: Script, point: Point, ulps: int) -> Point:
    x, y = (script.values.step(v, script.rng.randint(-ulps, ulps)) for v in script.nearest(*point))
    return x, y


def _bits(script: Script) -> int:
    """Of the subject's whole numbers; at most enough to defeat a pair of doubles."""
    return max(5, min(script.values.whole_limit.bit_length(), 120))


@family
def small_turns(script: Script) -> None:
    """A wrong sign or a missed zero among three small points, which may coincide."""
    grid = script.fit((x, y) for x in range(-2, 3) for y in range(-2, 3))
    _ask_turns(script, lambda: script.rng.choices(grid, k=3))


@family
def grid_of_ulps(script: Script) -> None:
    """Differences that round, as one point moves by ulps about the line through two far ones."""
    # The first three are the classroom examples of Kettner, Mehlhorn, Pion, Schirra and Yap (2008).
    rng, slope = script.rng, script.rng.choice((1, 1, 1, -1, 3, Fraction(1, 3)))
    places = rng.choice(
        (
            (0.5, 12, 24),
            (0.5, 17.300000000000001, 24.00000000000005),
            (0.5, 8.8000000000000007, 12.1),
            [rng.uniform(1, 2) * 2 ** rng.randint(-8, 16) for _ in range(3)],
        )
    )
    moving, *fixed = script.fit((x, slope * Fraction(x)) for x in places)
    _ask_turns(script, lambda: [_nudged(script, moving, rng.choice((2, 32))), *fixed])


@family
def cancelling_products(script: Script) -> None:
    """Two long products that differ by 1 or not at all, in too few bits or past an overflow."""
    rng = script.rng

    def triple() -> list[Point]:
        # Neighbouring steps of a continued fraction have a cross product of 1.
        bits = _bits(script)
        limit = 2 ** (rng.choice((bits, rng.randint(2, bits))) - 2)
        (ax, ay), (bx, by) = (1, 0), (1, 1)
        while ax + (times := rng.randint(1, 3)) * bx <= limit:
            (ax, ay), (bx, by) = (bx, by), (ax + times * bx, ay + times * by)
        third = (-bx, -by) if rng.random() < 0.3 else (ax, ay)
        x, y = (rng.choice((0, rng.randint(-limit, limit))) for _ in range(2))
        return [(x, y), (x + bx, y + by), (x + third[0], y + third[1])]

    _ask_turns(script, triple)


@family
def exact_lines(script: Script) -> None:
    """A zero that is missed, or taken too readily, for points of unlike sizes on one line."""
    rng, bits = script.rng, min(_bits(script), script.values.precision)

    def triple() -> list[Point]:
        dx, dy = rng.randint(1, 7), rng.randint(-7, 7)
        spread = 0 if script.values.integral else rng.choice((4, 14, 60))
        places = [
            Fraction(rng.getrandbits(bits - 4), 2 ** (bits - 4 if spread else 0))
            * Fraction(2) ** rng.randint(-spread, spread)
            * rng.choice((-1, 1))
            for _ in range(3)
        ]
        first, *others = script.fit((dx * place, dy * place) for place in places)
        return [_nudged(script, first, rng.randint(0, 1)), *others]

    _ask_turns(script, triple)


@family
def turns_at_the_limits(script: Script) -> None:
    """A plain turn whose differences or products overflow, or underflow to zero."""
    rng, values = script.rng, script.values
    largest = Fraction(min(values.largest, 2**1100))
    tiniest = max(Fraction(values.step(0, 1)), Fraction(1, 2**1100))
    half_range = Fraction(2) ** (-values.least_exponent // 2)  # its square is out of range
    units: list[Number] = [largest / 4, tiniest, 1]
    if not values.integral:
        units += [half_range * 4, 1 / (half_range * 2**values.precision), 1 / half_range]

    def triple() -> list[Point]:
        along_x, along_y = (
            rng.choices(units, k=2) if rng.random() < 0.3 else [rng.choice(units)] * 2
        )
        return [(along_x * rng.randint(-4, 4), along_y * rng.randint(-4, 4)) for _ in range(3)]

    _ask_turns(script, triple)
