"""Affine maps of the plane, which turn one planned trace into many.

An invertible affine map keeps every answer about vertices, sides and tangents: it maps the
expected points too. So one run of the planner serves several traces. A symmetry swaps the upper
hull for the lower, or x for y. A shear changes which points share an x, and their sorted order. A
large or tiny scale strains the arithmetic while every tie stays exact.
"""

import math
from collections.abc import Iterator, Sequence
from random import Random
from typing import NamedTuple

from adversarial._model.number_types import Numbers
from adversarial._model.numerals import Number, Point
from adversarial._model.profile import Profile

_EXACT_BITS = 80  # enough to catch a double or a 64-bit integer that is used in secret
_MODEST_REACH = 1024


class Affine(NamedTuple):
    """(x, y) goes to (ax + by + e, cx + dy + f), times a power of two."""

    a: int = 1
    b: int = 0
    c: int = 0
    d: int = 1
    e: int = 0
    f: int = 0
    exponent: int = 0

    @property
    def mirrors(self) -> bool:
        return self.a * self.d < self.b * self.c

    def points(self, points: Sequence[Point]) -> Sequence[Point]:
        if self == IDENTITY:  # arithmetic would lose the sign of a zero
            return points
        a, b, c, d, e, f, exponent = self
        moved = [(a * x + b * y + e, c * x + d * y + f) for x, y in points]
        if exponent:
            return [(math.ldexp(x, exponent), math.ldexp(y, exponent)) for x, y in moved]
        return moved

    def fitted_to(self, profile: Profile) -> "Affine":
        """A map no larger that keeps the subject's side and its order of x, if it has either."""
        is_half, is_sorted = profile.side != "both", profile.insertions == "increasing-x"
        if not (is_half or is_sorted):
            return self
        a, (c, d) = self.a or self.b, (self.c, self.d) if self.d else (0, self.c)
        return self._replace(a=abs(a) if is_sorted else a, b=0, c=c, d=abs(d) if is_half else d)

    def of_directions(self) -> "Affine":
        """The map under which a direction keeps its extreme point: the inverse transpose."""
        unit = math.gcd(*self[:4]) * (-1 if self.mirrors else 1)
        return Affine(self.d // unit, -self.c // unit, -self.b // unit, self.a // unit)


IDENTITY = Affine()
SYMMETRIES = (
    *(Affine(a, 0, 0, d) for a in (1, -1) for d in (1, -1)),
    *(Affine(0, b, c, 0) for b in (1, -1) for c in (1, -1)),
)


def exact_maps(count: int, sizes: Sequence[Number], values: Numbers, rng: Random) -> list[Affine]:
    """Maps for coordinates of any kind, whose magnitudes are `sizes`.

    They are symmetries. In floating point the last one is scaled by a power of two as well.
    """
    maps = _symmetries(count, rng)
    if values.floating and maps and (positive := [size for size in sizes if size]):
        least = min(0, values.least_exponent + 1 - math.frexp(min(positive))[1])
        most = max(0, math.frexp(values.largest)[1] - 1 - math.frexp(max(positive))[1])
        maps[-1] = maps[-1]._replace(exponent=rng.randint(least, most))
    return maps


def lattice_maps(count: int, reach: int, values: Numbers, rng: Random) -> Iterator[Affine]:
    """Maps that take whole points within `reach` to exact values of the subject's type.

    Every fourth strains the numbers, and the others keep them small. Once the symmetries are used
    up, each of the others has a shear.
    """
    limit = min(values.whole_limit, 2**_EXACT_BITS)
    first = _symmetries(count, rng)
    for index in range(count):
        symmetry = first[index] if index < len(first) else rng.choice(SYMMETRIES)
        sheared = _sheared(symmetry, rng) if index % 2 or index >= len(first) else symmetry
        if index % 4 == 2:
            yield _straining(symmetry, reach, values, rng)
        elif _span(sheared, reach) + reach <= min(limit, _MODEST_REACH):
            yield sheared._replace(e=rng.randint(-reach, reach), f=rng.randint(-reach, reach))
        else:
            yield symmetry


def _symmetries(count: int, rng: Random) -> list[Affine]:
    return rng.sample(SYMMETRIES[1:], min(count, len(SYMMETRIES) - 1))


def _sheared(base: Affine, rng: Random) -> Affine:
    a, b, c, d = base[:4]
    slope = rng.choice((1, -1, 2, -2))
    if rng.random() < 0.5:
        return Affine(a + slope * c, b + slope * d, c, d)
    return Affine(a, b, c + slope * a, d + slope * b)


def _straining(base: Affine, reach: int, values: Numbers, rng: Random) -> Affine:
    """Stretch the figure, move it far away or squeeze it into a sliver; in floats, scale it too."""
    limit = min(values.whole_limit, 2**_EXACT_BITS)
    if reach > limit:
        return base
    kind = rng.randrange(4 if values.floating else 3)
    if kind == 0:
        along_x, along_y = (_any_size(limit // reach, rng) for _ in range(2))
        base = Affine(base.a * along_x, base.b * along_x, base.c * along_y, base.d * along_y)
    elif kind == 1:
        e, f = (rng.choice((-1, 1)) * (_any_size(limit - reach + 1, rng) - 1) for _ in range(2))
        base = base._replace(e=e, f=f)
    elif kind == 2:  # shears keep every cross product small, while its two terms grow
        most = _any_size(limit, rng)
        while _span(longer := _continued(base, rng), reach) <= most:
            base = longer
    if kind == 3 or (values.floating and rng.random() < 0.3):
        span = _span(base, reach) + max(abs(base.e), abs(base.f))
        return base._replace(exponent=_exponent(span, values, rng))
    return base


def _continued(base: Affine, rng: Random) -> Affine:
    """One more step of a continued fraction."""
    times = rng.randint(1, 4)
    return Affine(base.c, base.d, base.a + times * base.c, base.b + times * base.d)


def _exponent(span: int, values: Numbers, rng: Random) -> int:
    """Mostly a modest one; else where values or their products underflow or overflow."""
    least = values.least_exponent - values.precision + 1
    most = (int(values.largest) // span).bit_length() - 1
    if rng.random() < 0.7:
        return -rng.randint(1, 64)
    edge = rng.choice((values.least_exponent, least // 2, -values.least_exponent // 2, most))
    near_edge = edge - rng.randint(0, span.bit_length())
    return min(max(rng.choice((near_edge, rng.randint(least, most))), least), most)


def _any_size(limit: int, rng: Random) -> int:
    """A number from 1 to `limit`: near the limit half the time, and else of any length."""
    if rng.random() < 0.5:
        limit = min(limit, 2 ** rng.randint(1, limit.bit_length()))
    return rng.randint((limit + 1) // 2, limit)


def _span(linear: Affine, reach: int) -> int:
    return reach * max(abs(linear.a) + abs(linear.b), abs(linear.c) + abs(linear.d))
