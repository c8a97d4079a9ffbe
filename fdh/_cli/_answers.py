"""Hull, locations and layers of point tables, each by the fastest road that stays exact."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fdh import ExactHull, FastHull, convex_hull, convex_hulls
from fdh._cli import _terminal
from fdh._cli._filter import UNDECIDED, possible_vertices, provable_locations
from fdh._cli._scaling import native_scale, scaled
from fdh._core.polygon import vertices_of
from fdh._layers import peel
from fdh._pointfiles import Coordinates, Label

Vertices = list[tuple[Any, Any]]

_QUERIES_PER_STEP = 1000


def hull_vertices(table: Coordinates) -> Vertices:
    """The vertices in the table's own kind of number: doubles, or else decimals."""
    with _terminal.progress("Building the hull"):
        if scale := native_scale(table):
            points = scaled(table, scale)
            return _unscaled(points[convex_hull(points)], table, scale)
        return _exact_vertices(table, possible_vertices(table.nearest))


def group_vertices(table: Coordinates) -> dict[Label, Vertices]:
    """The same for the points of each label, in the order in which the labels first appear."""
    code_of = {label: code for code, label in enumerate(dict.fromkeys(table.labels))}
    codes = np.fromiter(map(code_of.__getitem__, table.labels), np.int64, len(table))
    if scale := native_scale(table):
        points = scaled(table, scale)
        _, offsets, rows = convex_hulls(points, codes)
        vertices = _unscaled(points[rows], table, scale)
        hulls = [vertices[start:end] for start, end in pairwise(offsets.tolist())]
        return dict(zip(code_of, hulls, strict=True))
    members = np.split(np.argsort(codes), np.cumsum(np.bincount(codes)))
    found = {}
    with _terminal.progress(_terminal.exact_work("Grouping"), len(table)) as advance:
        for label, rows in zip(code_of, members, strict=False):
            found[label] = _exact_vertices(table, rows[possible_vertices(table.nearest[rows])])
            advance(len(rows))
    return found


def _unscaled(points: NDArray[np.float64], table: Coordinates, scale: int) -> Vertices:
    values: Iterator[Any] = iter(points.ravel().tolist())
    if table.text is not None:
        values = (Decimal(int(value)) / scale for value in values)
    return list(zip(values, values, strict=True))


def _exact_vertices(table: Coordinates, rows: NDArray[np.intp]) -> Vertices:
    # The doubles' order is nearly the exact one, which leaves little to the slower sort.
    return vertices_of(table.as_written(rows[np.argsort(table.nearest[rows, 0])]))


def locations(table: Coordinates, queries: Coordinates) -> NDArray[np.int8]:
    if scale := native_scale(table, queries):
        with _terminal.progress("Locating"):
            return FastHull(scaled(table, scale)).locate_many(scaled(queries, scale))
    vertices = hull_vertices(table)
    rounded = np.array(vertices if np.isfinite(table.nearest).all() else [], dtype=np.float64)
    answers = provable_locations(rounded, queries.nearest)
    rows = np.flatnonzero(answers == UNDECIDED)
    with _terminal.progress("Locating", len(rows)) as advance:
        hull = ExactHull(vertices if len(rows) else (), bucket_size=2)
        for start in range(0, len(rows), _QUERIES_PER_STEP):
            step = rows[start : start + _QUERIES_PER_STEP]
            answers[step] = hull.locate_many(queries.as_written(step))
            advance(len(step))
    return answers


def layers(table: Coordinates) -> NDArray[np.int64]:
    if scale := native_scale(table):
        with _terminal.progress("Peeling"):
            return peel(scaled(table, scale))
    with _terminal.progress(_terminal.exact_work("Peeling"), len(table)) as advance:
        return peel(table.exact(), advance)
