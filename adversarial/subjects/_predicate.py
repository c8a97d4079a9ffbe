"""A subject made of an orientation test."""

from collections.abc import Callable
from typing import Any, ClassVar

from adversarial._model.numerals import Point


def predicate_subject(function: Callable[[Any, Any, Any], Any], **profile: Any) -> type:
    """A class for `--subject module:Name` that calls `function` at each `orientation` request.

    `function` takes three `(x, y)` tuples. It returns a positive number if they turn
    counter-clockwise, 0 if they are collinear, and a negative one otherwise. The keywords are the
    profile's keys.

    >>> def cross(a, b, c):
    ...     return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
    >>> Cross = predicate_subject(cross, numbers="int64")
    >>> Cross().orientation((0, 0), (2, 0), (0, 2))
    4
    """
    name = getattr(function, "__name__", "predicate")
    promises = {"name": name, "operations": ["orientation"], **profile}

    class PredicateSubject:
        profile: ClassVar[dict[str, Any]] = promises
        function: ClassVar[Callable[..., Any]]  # for a reproducer that calls it directly

        def orientation(self, a: Point, b: Point, c: Point) -> Any:
            return function(a, b, c)

    PredicateSubject.function = staticmethod(function)
    return PredicateSubject
