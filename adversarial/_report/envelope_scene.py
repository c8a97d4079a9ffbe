"""An envelope's failure as its maintainer thinks of it: lines, and not their points (k, m)."""

from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from adversarial._judge.halves import SIDE_OF_QUERY, chain_of
from adversarial._model.numerals import Number, Point, is_finite
from adversarial._report.case import Case
from adversarial._report.scene import Segment, Window
from oracles import SemiStaticHull
from oracles.plane import Exact, exact

WINDOW = Window((Fraction(), Fraction()), Fraction(6, 5))
_MOST_LINES = 40
_STEEP = 8  # times their spread; lines with such slopes would all look alike


class Envelope(NamedTuple):
    """Within `WINDOW`, whose centre is the right answer. Each axis has a scale of its own."""

    lines: list[Segment]
    outline: list[Segment]
    said: list[Exact]
    half_width: Fraction  # of the window, along x
    is_tilted: bool  # the best line's slope is taken off every line


def envelope_of(case: Case, stored: list[Point]) -> Envelope:
    """The window reaches the nearest breakpoint, and the subject's answer."""
    x, side = Fraction(case.last.points[0][0]), SIDE_OF_QUERY[case.last.name]
    best = max if side == "upper" else min
    chain = list(map(exact, chain_of(SemiStaticHull(stored).vertices(), side)))
    slope, intercept = best(chain, key=lambda line: line[0] * x + line[1])
    true = slope * x + intercept
    breaks = [(m - next_m) / (next_k - k) - x for (k, m), (next_k, next_m) in pairwise(chain)]
    width = 2 * min((abs(offset) for offset in breaks if offset), default=Fraction(1))
    lines = sorted(set(map(exact, stored)), key=lambda line: abs(line[0] * x + line[1] - true))
    spread = max(abs(k - slope) for k, _ in lines[:3])
    tilt = slope if spread and abs(slope) > _STEEP * spread else 0
    errors = [Fraction(y) - true for y in [case.actual] if isinstance(y, Number) and is_finite(y)]
    height = max([width * abs(k - tilt) for k, _ in lines[:2]] + list(map(abs, errors))) or 1

    def on(line: Exact, offset: Fraction) -> Exact:
        return offset / width, (line[0] * (x + offset) + line[1] - tilt * offset - true) / height

    edge = width * WINDOW.reach
    stops = sorted({-edge, edge, *(offset for offset in breaks if abs(offset) < edge)})
    return Envelope(
        [(on(line, -edge), on(line, edge)) for line in lines[:_MOST_LINES]],
        list(pairwise(best(on(line, stop) for line in chain) for stop in stops)),
        [(Fraction(), error / height) for error in errors],
        edge,
        bool(tilt),
    )
