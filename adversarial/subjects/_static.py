"""A subject made of a function from points to their hull."""

import numbers
from collections.abc import Callable, Iterable
from typing import Any, ClassVar

from adversarial._model.numerals import Point
from fdh.float_mode import in_default_mode


def static_subject(function: Callable[[list[Any]], Any], **profile: Any) -> type:
    """A class for `--subject module:Name` that calls `function` at each `vertices` request.

    `function` takes a list of `(x, y)` tuples. It returns the hull's vertices in order, as points
    or as indices into that list; a last one that repeats the first is dropped. The keywords are
    the profile's keys.

    >>> Hull = static_subject(lambda points: [0, 1, 2, 0], flat=False)
    >>> triangle = Hull()
    >>> for point in [(0, 0), (2, 0), (0, 2)]:
    ...     triangle.insert(point)
    >>> triangle.vertices()
    [(0, 0), (2, 0), (0, 2)]
    """
    promises = {"name": getattr(function, "__name__", "static"), "static": True, **profile}

    class StaticSubject:
        profile: ClassVar[dict[str, Any]] = promises
        function: ClassVar[Callable[..., Any]]  # for a reproducer that calls it directly

        def __init__(self) -> None:
            self._points: list[Point] = []  # oldest first, and each zero with its own sign

        @in_default_mode
        def insert(self, point: Point) -> None:
            if promises.get("duplicates") != "set" or point not in self._points:
                self._points.append(point)

        @in_default_mode
        def remove(self, point: Point) -> None:
            self._points.remove(point)

        def vertices(self) -> list[tuple[Any, ...]]:
            return _open_ring(function(self._points.copy()), self._points)

    StaticSubject.function = staticmethod(function)
    return StaticSubject


@in_default_mode
def _open_ring(vertices: Iterable[Any], points: list[Point]) -> list[tuple[Any, ...]]:
    ring = [
        points[int(vertex)] if isinstance(vertex, numbers.Integral) else tuple(vertex)
        for vertex in vertices
    ]
    return ring[:-1] if len(ring) > 1 and ring[0] == ring[-1] else ring
