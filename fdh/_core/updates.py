"""Updates, singly and in batches. A batch may locate points between its updates."""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from fdh._core.container import PointContainer
from fdh._core.float_mode import in_default_mode
from fdh._core.forms import unwrap_points
from fdh._core.location import Location
from fdh._core.numbers import (
    INSERT,
    LOCATE,
    REMOVE,
    Point,
    PointLike,
    PointsLike,
    checked_rows,
    operation_code,
)
from fdh._core.salted import PointKey, point_key


class UpdatableHull(PointContainer):
    """A build supplies the first three methods. `HullBase` explains the costs and the examples."""

    @staticmethod
    def _accept(point: PointLike) -> Point:
        """The checked form of `point`, which is what the methods below take."""
        raise NotImplementedError

    def _count(self, point: Point) -> int:
        raise NotImplementedError

    def _apply(self, codes: Sequence[int], points: Sequence[Point]) -> list[Location]:
        """Run a batch whose removals are all possible, wholly or not at all."""
        raise NotImplementedError

    @in_default_mode
    def insert(self, point: PointLike) -> None:
        """Add one copy of `point`. Amortised O(log² n).

        >>> hull.insert((4, 4))
        >>> hull.area()
        16
        """
        self._apply([INSERT], [self._accept(point)])

    @in_default_mode
    def remove(self, point: PointLike) -> None:
        """Take one copy of `point`, or raise `KeyError`. Amortised O(log² n).

        >>> hull.remove((4, 0))
        >>> hull.vertices()
        [(0, 0), (1, 1), (0, 4)]
        """
        checked = self._accept(point)
        if not self.discard(checked):
            raise KeyError(checked)

    @in_default_mode
    def discard(self, point: PointLike) -> bool:
        """Take one copy of `point` if there is one, and say so. Amortised O(log² n).

        >>> hull.discard((1, 1)), hull.discard((1, 1))
        (True, False)
        """
        checked = self._accept(point)
        if not self._count(checked):
            return False
        self._apply([REMOVE], [checked])
        return True

    @in_default_mode
    def count(self, point: PointLike) -> int:
        """How many copies of `point` are stored. O(1).

        >>> hull.count((1, 1)), (1, 2) in hull
        (1, False)
        """
        return self._count(self._accept(point))

    def __contains__(self, point: PointLike) -> bool:
        return self.count(point) > 0

    @in_default_mode
    def insert_many(self, points: PointsLike) -> None:
        """Insert every point of an iterable, an array or a frame, or none on an error.

        Amortised O(k log² n).

        >>> hull.insert_many([(4, 4), (4, 4)])
        >>> len(hull)
        6
        """
        self._apply_to_all(INSERT, points)

    @in_default_mode
    def remove_many(self, points: PointsLike) -> None:
        """Remove every point, or none: `KeyError` names the first row that is absent.

        Amortised O(k log² n).

        >>> hull.remove_many([(0, 0), (4, 0)])
        >>> hull.vertices()
        [(0, 4), (1, 1)]
        """
        self._apply_to_all(REMOVE, points)

    @in_default_mode
    def locate_many(self, points: PointsLike) -> NDArray[np.int8]:
        """`locate` for each point: 1 for inside, 0 for the boundary, -1 for outside. O(k log² n).

        >>> hull.locate_many([(1, 2), (2, 2), (3, 2)])
        array([ 1,  0, -1], dtype=int8)
        """
        return self._apply_to_all(LOCATE, points)

    def covers_many(self, points: PointsLike) -> NDArray[np.bool_]:
        """Whether each point is inside the hull or on its boundary. O(k log² n).

        >>> hull.covers_many([(1, 2), (2, 2), (3, 2)])
        array([ True,  True, False])
        """
        return self.locate_many(points) >= 0

    @in_default_mode
    def apply(self, codes: Iterable[int], points: PointsLike) -> NDArray[np.int8]:
        """Insert (1), remove (-1) or locate (0) each point in order, all or none.

        Returns the answers of the 0 rows, as `locate_many` gives them. Amortised O(k log² n).

        >>> hull.apply([0, 1, 0], [(3, 3), (4, 4), (3, 3)])
        array([-1,  1], dtype=int8)
        """
        checked_codes, rows = checked_rows(codes, operation_code), self._rows(points)
        if len(checked_codes) != len(rows):
            raise ValueError(f"{len(checked_codes)} codes for {len(rows)} points")
        return self._run_batch(checked_codes, rows)

    def _rows(self, points: PointsLike) -> list[Point]:
        return checked_rows(unwrap_points(points), self._accept)

    def _apply_to_all(self, code: int, points: PointsLike) -> NDArray[np.int8]:
        rows = self._rows(points)
        return self._run_batch([code] * len(rows), rows)

    def _run_batch(self, codes: list[int], points: list[Point]) -> NDArray[np.int8]:
        change: Counter[PointKey] = Counter()
        for row, (code, point) in enumerate(zip(codes, points, strict=True)):
            key = point_key(point)
            change[key] += code
            if code == REMOVE and self._count(point) + change[key] < 0:
                raise KeyError(f"row {row}: {point} is not in the hull")
        return np.array(self._apply(codes, points), dtype=np.int8)
