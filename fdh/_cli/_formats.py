"""Hulls as text, CSV, JSON, GeoJSON or WKT, with every number in plain decimal."""

import json
import math
import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from enum import StrEnum
from itertools import count
from typing import Any, NamedTuple

from fdh._core import calipers, polygon
from fdh._core.decimals import plain_decimal, shortest_decimal
from fdh._core.display import geometry
from fdh._core.numbers import Point, Rational
from fdh._pointfiles import Label, PointFileError

Pairs = list[tuple[str, str]]

RECTANGLE = "minimum_rectangle"
_LENGTHS: dict[str, Callable[[Sequence[Point]], float]] = {
    "perimeter": polygon.perimeter,
    "diameter": calipers.diameter,
    "width": calipers.width,
}
_OWN_KEYS = {"x", "y", "vertices", "area", *_LENGTHS, RECTANGLE}
# What a spreadsheet would run as a formula. A negative number is none.
_FORMULA = re.compile(r"(?!-[0-9.]+\Z)['\s]*[-+=@\uff0b\uff0d\uff1d\uff20]")


class HullFormat(StrEnum):
    TEXT = "text"
    CSV = "csv"
    JSON = "json"
    GEOJSON = "geojson"
    WKT = "wkt"


class HullSide(StrEnum):
    BOTH = "both"
    UPPER = "upper"
    LOWER = "lower"

    def of(self, ring: list[Point]) -> list[Point]:
        if self == HullSide.BOTH:
            return ring
        return polygon.chain_of(ring, "upper" if self == HullSide.UPPER else "lower")


class Outline(NamedTuple):
    """What is printed of one hull, with its numbers as text."""

    vertices: Pairs
    measures: dict[str, str]
    rectangle: Pairs | None
    is_chain: bool = False

    @classmethod
    def of(cls, vertices: Sequence[Any], wanted: Sequence[str], is_chain: bool) -> "Outline":
        pairs = [(shortest_decimal(x), shortest_decimal(y)) for x, y in vertices]
        measures = {name: _measure(name, vertices) for name in wanted if name != RECTANGLE}
        if RECTANGLE not in wanted:
            return cls(pairs, measures, None, is_chain)
        corners = [(_corner(x), _corner(y)) for x, y in calipers.minimum_rectangle(vertices)]
        return cls(pairs, measures, corners)

    @property
    def shape(self) -> Pairs:
        return self.vertices if self.rectangle is None else self.rectangle


def _measure(name: str, vertices: Sequence[Point]) -> str:
    if name == "area":
        return plain_decimal(polygon.area(vertices))
    try:
        length = _LENGTHS[name](vertices)
    except ValueError as error:  # The hull is empty.
        raise PointFileError(str(error)) from None
    if math.isinf(length):
        raise PointFileError(f"the {name} is too large for a double")
    return shortest_decimal(length)


def _corner(value: Rational) -> str:
    """Every digit if they come to an end, and else the nearest double."""
    with suppress(ValueError):
        return plain_decimal(value)
    with suppress(OverflowError):
        return shortest_decimal(float(value))
    raise PointFileError("the rectangle is too large for doubles")


def format_hull(hull: Outline, wanted: list[str], form: HullFormat, crs: str | None) -> list[str]:
    """The lines to print for the one hull of a file."""
    match form:
        case HullFormat.CSV:
            return [_header(wanted), *_rows(hull, form)]
        case HullFormat.JSON:
            return [_json(_record(hull))]
        case HullFormat.GEOJSON:
            item = _feature(hull, {}) if hull.measures else geometry(hull.shape, hull.is_chain)
            return [_json(item | _crs_member(crs))]
    return list(_rows(hull, form))


def format_groups(
    hulls: dict[Label, Outline],
    columns: Sequence[str | None],
    wanted: list[str],
    form: HullFormat,
    crs: str | None,
) -> list[str]:
    """The lines to print for a hull of each label. `columns` are the names that the labels had."""
    keys = _label_keys(columns)

    def members(label: Label) -> dict[str, str]:
        return dict(zip(keys, map(json.dumps, label_parts(label)), strict=True))

    if form == HullFormat.JSON:
        return [_json([members(label) | _record(hull) for label, hull in hulls.items()])]
    if form == HullFormat.GEOJSON:
        features = [_feature(hull, members(label)) for label, hull in hulls.items()]
        return [_json({"type": "FeatureCollection", **_crs_member(crs), "features": features})]
    is_csv = form == HullFormat.CSV
    spell, separator = (_csv_cell, ",") if is_csv else (_word, "\t")
    lines = [",".join([*map(spell, keys), _header(wanted)])] if is_csv else []
    for label, hull in hulls.items():
        start = separator.join(map(spell, label_parts(label))) + separator
        lines += [start + row for row in _rows(hull, form)]
    return lines


def label_parts(label: Label) -> tuple[str, ...]:
    """A label's text in each column of `--by`."""
    return (label,) if isinstance(label, str) else label


def _label_keys(columns: Sequence[str | None]) -> list[str]:
    """Each column's name, or else `label`, `label_2` and so on, so that no key replaces another."""
    spare = (f"label_{n}" if n > 1 else "label" for n in count(1))
    keys: list[str] = []
    for name in columns:
        if not name or name.casefold() in _OWN_KEYS or name in keys:
            name = next(key for key in spare if key not in columns)
        keys.append(name)
    return keys


def _header(wanted: list[str]) -> str:
    return ",".join(wanted if set(wanted) - {RECTANGLE} else "xy")


def _rows(hull: Outline, form: HullFormat) -> Iterable[str]:
    """Text and CSV hold one table, so measures take the vertices' place."""
    if form == HullFormat.WKT:
        return [_wkt(hull.shape, hull.is_chain)]
    if not hull.measures:
        return map(("," if form == HullFormat.CSV else " ").join, hull.shape)
    cells = hull.measures | ({} if hull.rectangle is None else {RECTANGLE: _wkt(hull.rectangle)})
    if form == HullFormat.TEXT:
        return map(" ".join, cells.items())
    return [",".join(f'"{cell}"' if "," in cell else cell for cell in cells.values())]


def _csv_cell(label: str) -> str:
    if label.isidentifier():
        return label
    guarded = "'" + label if _FORMULA.match(label) else label
    return '"' + guarded.replace('"', '""') + '"'


def _word(label: str) -> str:
    """A label as it is, or as a JSON string if it could break its line or steer a terminal."""
    is_plain = label and label.isprintable() and not label.startswith('"')
    return label if is_plain else json.dumps(label)


def _record(hull: Outline) -> dict[str, Any]:
    rectangle = {} if hull.rectangle is None else {RECTANGLE: hull.rectangle}
    return {"vertices": hull.vertices, **hull.measures, **rectangle}


def _feature(hull: Outline, label: dict[str, str]) -> dict[str, Any]:
    properties = label | hull.measures
    return {
        "type": "Feature",
        "geometry": geometry(hull.shape, hull.is_chain),
        "properties": properties,
    }


def _crs_member(crs: str | None) -> dict[str, Any]:
    """The member that GeoJSON had before 2016. GIS programs still take it."""
    return {"crs": {"type": "name", "properties": {"name": json.dumps(crs)}}} if crs else {}


def _json(value: Any) -> str:
    """Numbers come as text, which `json.dumps` would quote or round.

    Other text is GeoJSON's own, which is all letters, or has been through `json.dumps`.
    """
    if isinstance(value, dict):
        members = (f"{json.dumps(key)}: {_json(item)}" for key, item in value.items())
        return "{" + ", ".join(members) + "}"
    if isinstance(value, str):
        return f'"{value}"' if value.isalpha() else value
    return "[" + ", ".join(map(_json, value)) + "]"


def _wkt(vertices: Pairs, is_chain: bool = False) -> str:
    positions = list(map(" ".join, vertices))
    if not positions:
        return "GEOMETRYCOLLECTION EMPTY"
    if len(positions) > 2 and not is_chain:
        return f"POLYGON (({', '.join([*positions, positions[0]])}))"
    return f"{'POINT' if len(positions) == 1 else 'LINESTRING'} ({', '.join(positions)})"
