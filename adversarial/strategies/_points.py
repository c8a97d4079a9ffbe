"""The public strategies for lists of points and of updates."""

from collections.abc import Mapping, Sequence
from dataclasses import fields
from typing import Any

from hypothesis import strategies as st

from adversarial._errors import AuditError
from adversarial._model.numerals import Point
from adversarial._model.profile import Profile, checked_profile
from adversarial.strategies import _layouts
from adversarial.strategies._layouts import Pattern, Update
from fdh.float_mode import in_default_mode
from oracles import SemiStaticHull

_ROOM = 24  # how many more than `min_size` there may be, unless `max_size` says


def point_sets(
    *, min_size: int = 0, max_size: int | None = None, **profile: Any
) -> st.SearchStrategy[list[Point]]:
    """Lists of `(x, y)` tuples, of every degenerate kind in this module. Start with this one.

    A list has from `min_size` to `max_size` points, by default at most 24 more than `min_size`.
    With `flat=False` its hull has area, and with `insertions="increasing-x"` it is in that order.
    A failure shrinks to few points, on small whole numbers where the fault allows.

    >>> from hypothesis import find
    >>> from fdh import ExactHull
    >>> sorted(find(point_sets(numbers="int32"), lambda points: ExactHull(points).area() > 0))
    [(0, 0), (0, 1), (1, 0)]
    """
    return _lists(_layouts.PATTERNS, min_size, max_size, profile)


def grid_points(
    *, min_size: int = 0, max_size: int | None = None, **profile: Any
) -> st.SearchStrategy[list[Point]]:
    """Points of a small square grid, where ties of every kind are common. See `point_sets`.

    >>> from hypothesis import find
    >>> sorted(find(grid_points(), lambda points: len(set(points)) == 2))
    [(0.0, 0.0), (0.0, 1.0)]
    """
    return _lists([_layouts.grid], min_size, max_size, profile)


def shared_x_points(
    *, min_size: int = 0, max_size: int | None = None, **profile: Any
) -> st.SearchStrategy[list[Point]]:
    """Points in one to four columns, which give vertical edges. See `point_sets`.

    >>> from hypothesis import find
    >>> sorted(find(shared_x_points(numbers="int32"), lambda points: len(dict(points)) == 3))
    [(0, 0), (1, 0), (2, 0)]
    """
    return _lists([_layouts.shared_x], min_size, max_size, profile)


def collinear_points(
    *, min_size: int = 0, max_size: int | None = None, **profile: Any
) -> st.SearchStrategy[list[Point]]:
    """A level, upright or slanting run of points, and a few beside it. See `point_sets`.

    >>> from hypothesis import find
    >>> find(collinear_points(numbers="int32"), lambda points: len(points) == 2)
    [(0, 0), (0, 0)]
    """
    return _lists([_layouts.collinear], min_size, max_size, profile)


def near_collinear_points(
    *, min_size: int = 0, max_size: int | None = None, **profile: Any
) -> st.SearchStrategy[list[Point]]:
    """Points so nearly in line that a rounded cross product gets their turn wrong.

    See `point_sets`.

    >>> from hypothesis import find
    >>> from fdh import orientation
    >>> def only_looks_flat(points):
    ...     (ax, ay), (bx, by), (cx, cy) = points
    ...     return (bx - ax) * (cy - ay) == (by - ay) * (cx - ax) and orientation(*points) != 0
    >>> len(find(near_collinear_points(min_size=3, max_size=3), only_looks_flat))
    3
    """
    return _lists([_layouts.near_collinear], min_size, max_size, profile)


def extreme_points(
    *, min_size: int = 0, max_size: int | None = None, **profile: Any
) -> st.SearchStrategy[list[Point]]:
    """Points that mix the type's largest and tiniest values with both zeros. See `point_sets`.

    >>> from hypothesis import find
    >>> find(extreme_points(numbers="int32"), lambda points: any(x < -1 for x, _ in points))
    [(-2147483648, 0)]
    """
    return _lists([_layouts.extreme], min_size, max_size, profile)


def repeated_points(
    *, min_size: int = 0, max_size: int | None = None, **profile: Any
) -> st.SearchStrategy[list[Point]]:
    """Copies of at most five points, in any order. See `point_sets`.

    A profile that forbids copies is a `ValueError`.

    >>> from hypothesis import find
    >>> find(repeated_points(numbers="int32"), lambda points: len(points) == 3)
    [(0, 0), (0, 0), (0, 0)]
    """
    promises = profile_from(profile)
    if promises.duplicates == "forbidden":
        raise ValueError('repeated_points makes copies, so it cannot take duplicates="forbidden"')
    if promises.insertions == "increasing-x":
        raise ValueError("repeated_points makes copies, so its points cannot increase in x")
    sizes = _sizes(min_size, max_size)
    if promises.flat:
        originals = point_sets(min_size=1, max_size=5, **profile)
        return originals.flatmap(lambda points: st.lists(st.sampled_from(points), **sizes))

    def with_copies(points: list[Point]) -> st.SearchStrategy[list[Point]]:
        rest = _sizes(max(min_size - len(points), 0), sizes["max_size"] - len(points))
        copies = st.lists(st.sampled_from(points), **rest)
        return copies.flatmap(lambda more: st.permutations(points + more))

    return point_sets(max_size=min(5, sizes["max_size"]), **profile).flatmap(with_copies)


def updates(
    *, min_size: int = 0, max_size: int | None = None, **profile: Any
) -> st.SearchStrategy[list[Update]]:
    """Lists of `("insert", point)` and `("remove", point)`, on the points of `point_sets`.

    They start from an empty hull, and remove only points that are there. With
    `operations=["insert"]` they remove none, and they keep the orders that `insertions` and
    `removals` name. The sizes are as in `point_sets`.

    >>> from hypothesis import find
    >>> find(updates(numbers="int32"), lambda steps: any(name == "remove" for name, _ in steps))
    [('insert', (0, 0)), ('remove', (0, 0))]
    """
    promises = profile_from(profile)
    reach = max(_layouts.LEAST_REACH, 2 * min_size)
    layouts = _layouts.layouts(promises.values, reach=reach)
    wished = st.lists(_layouts.wishes(promises, reach), **_sizes(min_size, max_size))

    @st.composite
    def steps(draw: st.DrawFn) -> list[Update]:
        return _layouts.lawful_updates(promises, (), draw(layouts), draw(wished))

    return steps().filter(lambda drawn: len(drawn) >= min_size)


@in_default_mode
def profile_from(keywords: Mapping[str, Any], base: Profile | None = None) -> Profile:
    """The keywords over `base`, or over the defaults. A misspelt key is an error."""
    known = [field.name for field in fields(Profile)]
    for key in keywords:
        if key not in known:
            raise TypeError(f"{key!r} is not a key of a profile; those are {', '.join(known)}")
    defaults = base.as_json() if base else {"name": "hull", "operations": ["insert", "remove"]}
    try:
        return checked_profile({**defaults, **keywords})
    except AuditError as error:
        raise ValueError(str(error)) from None


def _sizes(min_size: int, max_size: int | None) -> dict[str, Any]:
    return {"min_size": min_size, "max_size": min_size + _ROOM if max_size is None else max_size}


def _lists(
    patterns: Sequence[Pattern], min_size: int, max_size: int | None, keywords: Mapping[str, Any]
) -> st.SearchStrategy[list[Point]]:
    profile = profile_from(keywords)
    if not profile.flat and max_size is not None and max_size < 3:
        raise ValueError("a hull with area has three points or more, so max_size must allow them")
    sizes = _sizes(min_size if profile.flat else max(min_size, 3), max_size)
    reach = max(_layouts.LEAST_REACH, 2 * min_size)
    layouts = _layouts.layouts(profile.values, patterns, reach)
    distinct, rising = profile.duplicates == "forbidden", profile.insertions == "increasing-x"
    drawn = _layouts.point_lists(layouts, **sizes, reach=reach, distinct=distinct, rising=rising)
    return drawn if profile.flat else drawn.filter(lambda ps: SemiStaticHull(ps).area() > 0)
