"""Families that strain the arithmetic. Each takes the extremes of the subject's own type."""

from collections.abc import Sequence
from fractions import Fraction

from adversarial._model.numerals import Number
from adversarial.families._degenerate import grid_points
from adversarial.families._script import Script, family


def _churn_values(script: Script, values: Sequence[Number]) -> None:
    """Points whose coordinates are drawn from `values`, each clamped to the subject's range."""
    script.churn(script.nearest(*script.rng.choices(values, k=2)) for _ in range(9))


def _around(script: Script, centres: Sequence[Number], ulps: int) -> list[Number]:
    values = script.values
    return [values.step(values.nearest(c), k) for c in centres for k in range(-ulps, ulps + 1)]


def _tiniest(script: Script) -> Fraction:
    return (
        Fraction(1, 2**1074)
        if script.values.name == "exact"
        else Fraction(script.values.step(0, 1))
    )


@family
def ulp_cluster(script: Script) -> None:
    """Tolerances that merge points a few ulps apart."""
    centre = script.rng.choice((0.5, 1, 0.1, 1000, 123456.789, -(2**40)))
    _churn_values(script, _around(script, [centre], 3))


@family
def near_collinear(script: Script) -> None:
    """A rounded cross product that takes the wrong sign."""
    rng = script.rng
    reach = 2 ** rng.choice((12, 30, 60)) if script.values.integral else rng.choice((1, 24, 1000))
    slope, offset = (Fraction(rng.uniform(-1, 1)) for _ in range(2))
    xs = [Fraction(rng.uniform(-reach, reach)) for _ in range(8)]
    line = [(x, slope * x + offset) for x in xs] + [(0, reach)] * rng.randint(0, 1)
    if script.values.integral:
        line = [(round(x), round(y)) for x, y in line]
    script.churn((x, script.values.step(y, rng.randint(-1, 1))) for x, y in script.fit(line))


@family
def tenths(script: Script) -> None:
    """Decimals that are collinear on paper and not quite so in binary."""
    points = grid_points(script, script.rng.randint(3, 7), 10, 10)
    grid = script.fit((Fraction(x, 10), Fraction(y, 10)) for x in range(10) for y in range(10))
    chosen = [grid[int(10 * x + y)] for x, y in points]
    script.insert(*chosen)
    for point in grid:
        script.ask("covers", point)
    script.churn(chosen[:2])


@family
def subnormals(script: Script) -> None:
    """Products that underflow to zero, so that every turn looks straight."""
    unit = _tiniest(script) * script.rng.choice((1, 1, 2**20, 2 ** (script.values.precision - 3)))
    _churn_values(script, [unit * k for k in range(-6, 7)])


@family
def huge(script: Script) -> None:
    """Differences and products that overflow, up to 1e308 or the subject's own bound."""
    largest = Fraction(min(script.values.largest, 1.7976931348623157e308))
    _churn_values(script, [largest * k / 8 for k in range(-8, 9)])


@family
def mixed_scales(script: Script) -> None:
    """Small coordinates absorbed by large ones."""
    largest = Fraction(min(script.values.largest, 1e300))
    scales: list[Number] = [_tiniest(script), 1e-300, 1e-20, 1, 1e8, 1e17, largest / 4]
    chosen = script.rng.sample(scales, script.rng.randint(2, 3))
    _churn_values(script, [Fraction(scale) * k for scale in chosen for k in (-2, -1, 1, 3)])


@family
def signed_zeros(script: Script) -> None:
    """Keys and hashes that tell -0.0 from 0.0."""
    values = (0.0, -0.0, 0.0, -0.0, 1.0, -1.0, 2.0)
    for _ in range(4):
        points = [(script.rng.choice(values), script.rng.choice(values)) for _ in range(8)]
        script.stepwise(script.insert, points)
        twins = [(x or -x, y or -y) for x, y in script.shuffled(points)]
        script.stepwise(script.remove, twins)


@family
def int32_limits(script: Script) -> None:
    """Differences and products that wrap around in 32 bits."""
    limit = script.rng.choice((2**15, 46341, 2**30, 2**31, 2**31))
    _churn_values(script, [0, 1, *(s * limit + k for s in (-1, 1) for k in range(-2, 2))])


@family
def int64_limits(script: Script) -> None:
    """Differences and products that wrap around in 64 bits."""
    limit = script.rng.choice((3037000500, 2**62, 2**63, 2**63))
    _churn_values(script, [0, 1, *(s * limit + k for s in (-1, 1) for k in range(-2, 2))])


@family
def edge_of_precision(script: Script) -> None:
    """Integers around 2^53 and 2^24 that pass through a narrower float."""
    edge = 2 ** script.rng.choice((24, 53, 53))
    _churn_values(script, [edge + k for k in range(-3, 5)] + script.rng.choice(([], [0, -edge])))


@family
def large_denominators(script: Script) -> None:
    """Rationals cut to a fixed precision: near-equal values over large unrelated denominators."""
    unders = [script.rng.getrandbits(script.rng.choice((20, 70, 200))) | 1 for _ in range(3)]
    values = [k + Fraction(script.rng.randint(-1, 1), under) for k in range(4) for under in unders]
    script.churn((script.rng.choice(values), script.rng.choice(values)) for _ in range(9))


@family
def small_fractions(script: Script) -> None:
    """One denominator taken for another, where halves, thirds and fifths meet in a tie."""
    _churn_values(script, [Fraction(over, under) for under in (1, 2, 3, 5) for over in (-1, 1, 4)])
