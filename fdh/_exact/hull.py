"""The reference's public class: the queries that need both halves, and updates that can be undone.

An exception can stop an update at any line, and a second one can stop the repair. So nothing is
repaired in place. While a batch runs, the hull's state is an `_UndoLog`, which gives the points
from before the batch, and one assignment at the end puts the updated structure back. A call that
finds a log builds a new structure from it, and replaces the log only once that is complete.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain
from operator import itemgetter
from typing import NamedTuple

from fdh._core.base import HullBase
from fdh._core.float_mode import in_default_mode
from fdh._core.location import Location
from fdh._core.numbers import LOCATE, Point, PointsLike, checked_bucket_size, exact_point
from fdh._core.polygon import vertices_of
from fdh._core.predicates import Direction, Site, gain, turn
from fdh._core.salted import PointKey, point_key
from fdh._exact.half_hull import HalfHull
from fdh._exact.structure import Structure


class _UndoLog(NamedTuple):
    copies: Counter[PointKey]  # the structure's own, which the batch is changing
    earlier: dict[PointKey, int]  # the count of each point from before the batch first touched it


class ExactHull(HullBase):
    """A fully dynamic convex hull of a multiset of points with any rational coordinates.

    `bucket_size`, the first bucket's capacity, is a power of two and never changes an answer.
    An update costs amortised O(log² n), and some sequences need that much; insertions alone,
    with distinct x, cost amortised O(log n log log n).

    >>> hull = ExactHull([(0, 0), (4, 0), (0, 4), (1, 1)])
    >>> hull.remove((0, 0))
    >>> hull.vertices()
    [(0, 4), (1, 1), (4, 0)]
    """

    _accept = staticmethod(exact_point)
    _own_attributes = ("_bucket_size", "_structure_or_log")
    _structure_or_log: Structure | _UndoLog

    @in_default_mode
    def __init__(self, points: PointsLike = (), *, bucket_size: int = 32) -> None:
        self._reset(points, checked_bucket_size(bucket_size))

    def __len__(self) -> int:
        return self._structure.columns.size

    @in_default_mode
    def check(self) -> None:
        self._structure.check()

    @property
    def _structure(self) -> Structure:
        state = self._structure_or_log
        return self._recover(state) if isinstance(state, _UndoLog) else state

    @property
    def _upper(self) -> HalfHull:
        return self._structure.upper

    @property
    def _lower(self) -> HalfHull:
        return self._structure.lower

    @in_default_mode
    def _recover(self, log: _UndoLog) -> Structure:
        copies = +Counter({**log.copies, **log.earlier})  # the plus drops counts of 0
        self._structure_or_log = structure = Structure(copies, self._bucket_size)
        return structure

    def _reset(self, points: PointsLike, bucket_size: int) -> None:
        copies = Counter(map(point_key, self._rows(points)))
        self._structure_or_log = Structure(copies, bucket_size)
        self._bucket_size = bucket_size

    def _snapshot(self) -> Iterator[Point]:
        return map(itemgetter(1), self._structure.columns.copies.copy().elements())

    def _count(self, point: Point) -> int:
        return self._structure.columns.copies[point_key(point)]

    def _apply(self, codes: Sequence[int], points: Sequence[Point]) -> list[Location]:
        structure, answers = self._structure, []
        log = _UndoLog(structure.columns.copies, {})
        for code, point in zip(codes, points, strict=True):
            if code == LOCATE:
                answers.append(structure.locate(point))
            else:
                key = point_key(point)
                log.earlier.setdefault(key, log.copies[key])
                self._structure_or_log = log
                structure.update(code, point)
        self._structure_or_log = structure
        return answers

    def _locate(self, point: Point) -> Location:
        return self._structure.locate(point)

    def _tangents(self, point: Point) -> tuple[Point, Point] | None:
        (upper, above), (lower, below) = self._upper.locate(point), self._lower.locate(point)
        if not self or Location.OUTSIDE not in (upper, lower):
            return None
        # The ends of the halves are where a vertical tangent would touch.
        candidates = [Site(p) for p in (*above, *below, *self._upper.ends(), *self._lower.ends())]
        return _outermost(Site(point), candidates, 1), _outermost(Site(point), candidates, -1)

    def _vertices(self) -> list[Point]:
        return vertices_of(chain(self._upper.bucket_vertices(), self._lower.bucket_vertices()))

    def _support(self, direction: Direction) -> Point:
        return (self._upper if direction[1] > 0 else self._lower).extreme(direction)

    def _edge_normals(self, start: Direction, end: Direction) -> list[Direction]:
        return (self._upper if start[1] + end[1] > 0 else self._lower).edge_normals(start, end)


def _outermost(eye: Site, sites: list[Site], way: int) -> Point:
    """The site seen furthest counter-clockwise (1) or clockwise (-1); of equals the remotest."""
    best = sites[0]
    for site in sites:
        away = best.x * eye.w - eye.x * best.w, best.y * eye.w - eye.y * best.w
        if (turn(eye, best, site) * way or gain(away, best, site)) > 0:
            best = site
    return best.point
