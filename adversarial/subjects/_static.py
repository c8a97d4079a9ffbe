"""A subject made of a function from points to their hull."""

from collections.abc import Callable
from typing import Any

from adversarial.helpers.fdh_subject import static_hull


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
    return static_hull(function, profile)
