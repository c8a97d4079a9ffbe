"""Half hulls. The upper one is a chain and all that lies under it, within its span of x.

So it has a *wall* at each end: a vertical ray from the chain's end. The lower one is its mirror.
"""

from collections.abc import Collection, Sequence
from fractions import Fraction

from adversarial._model.numerals import Number, Point
from oracles.plane import cross_sign, exact

OUTWARDS = {"upper": 1, "lower": -1}  # the sign of y
SIDE_OF_QUERY = {"maximum": "upper", "minimum": "lower"}


def chain_of(ring: Sequence[Point], side: str) -> tuple[Point, ...]:
    """One chain of a hull's `vertices`, from left to right and with no vertical edge."""
    if not ring:
        return ()
    turn = ring.index(max(ring))
    if side == "lower":
        return tuple(ring[: turn if turn and ring[turn - 1][0] == ring[turn][0] else turn + 1])
    chain = tuple(ring[turn:][::-1])
    return chain if chain[0][0] == ring[0][0] else (ring[0], *chain)


def is_on_wall(point: Point, stored: Collection[Point], side: str) -> bool:
    """Whether it is right behind an end of the chain, where `inside` is as fair as `boundary`."""
    x, y = point
    if not stored or x not in (min(stored)[0], max(stored)[0]):
        return False
    return any(OUTWARDS[side] * y < OUTWARDS[side] * top for at, top in stored if at == x)


def bare_chain(answer: Sequence[Point], side: str, *, lenient: bool) -> tuple[Point, ...]:
    """A subject's chain from left to right, less what a convention may add to it.

    That is a vertical edge at either end and, if `lenient`, repeats and points on edges. Whatever
    else is amiss stays in the result.
    """
    path = list(answer[::-1] if answer and answer[0][0] > answer[-1][0] else answer)
    if lenient:
        path = [point for index, point in enumerate(path) if not index or point != path[index - 1]]
        inner = zip(path, path[1:], path[2:], strict=False)
        path[1:-1] = [
            b for a, b, c in inner if cross_sign(a, b, c) or not min(a, c) < b < max(a, c)
        ]
    for _ in range(2):
        if len(path) > 1 and is_on_wall(path[0], path[:2], side) and path[0][0] == path[1][0]:
            del path[0]
        path.reverse()
    return tuple(path)


def floor_level(points: Collection[Point], side: str, margin: Number = 0) -> Fraction:
    """A height so far behind the points that a floor there is not the nearest edge to any."""
    xs, ys = zip(*map(exact, points), strict=True)
    depth: Fraction = max(xs) - min(xs) + max(ys) - min(ys) + Fraction(margin)
    return Fraction(min(ys) - depth if side == "upper" else max(ys) + depth)


def with_floor(points: Sequence[Point], level: Fraction) -> list[Point]:
    """The points, and a corner behind each end. This makes a whole hull of a half one, and a ring
    of a chain that runs from left to right, so that the measures of those serve for these.
    """
    ends = dict.fromkeys([max(points)[0], min(points)[0]] if points else [])
    return [*points, *((x, level) for x in ends)]
