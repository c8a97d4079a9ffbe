"""JSON: GeoJSON, arrays of pairs, records and columns. Numbers stay text, at face value."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain, islice
from typing import Any

from fdh._core.axis_names import axis_of, named_pairs
from fdh._core.columns import Column
from fdh._core.geojson import GeoJSONError, kind_of
from fdh._pointfiles._cells import EMPTY, Cells, joined_cells, zipped_labels
from fdh._pointfiles._geometry_cells import geojson_texts
from fdh._pointfiles._literals import as_json
from fdh._pointfiles._options import MAX_NESTING, SAMPLE_ROWS, PointFileError, Reading, shown
from fdh._pointfiles._tabular import describe, label_columns, select

START = re.compile(r'(?!\[\d+\] +\w)\x1e?(\{\s*("|\}|$)|\[\s*([-\d\[\]{]|null|$))')
OPENERS = (b"[", b"{", b"(")

_BETWEEN_DOCUMENTS = re.compile(r"[\s\x1e]*")
_GEOJSON_KEYS = {"type", "coordinates", "geometry", "features", "geometries"}
_TOO_DEEP = f"nested more than {MAX_NESTING} deep"
_MAX_COLUMNS = 10_000
# Stands for an object that could be read in two ways. It is refused where it would give points.
_REPEATED_KEY = {"type": "an object with a repeated key", "coordinates": None}


def read_json(pieces: Iterable[str], reading: Reading) -> Iterator[Cells]:
    """The points of one document, or of several in a row."""
    text = _whole(pieces, reading)
    try:
        documents = _parse(text, reading)
    except PointFileError:
        if re.match(r'[\s\[\x1e]*\{\s*"', text):
            raise
        documents = _parse(as_json(text), reading)
    items = [item for document in documents for item in _items(document, reading)]
    first = next((item for item in items if item is not None), None)
    if kind_of(first) or any(map(kind_of, items[:SAMPLE_ROWS])):
        yield _geojson_cells(items, text, reading)
    elif isinstance(first, dict) or reading.options.by or not _are_pairs(items):
        yield _record_cells(items, reading)
    else:
        reading.note_fixed_order()
        texts = [_text(value) for item in items for value in item or (None, None)]
        yield Cells(joined_cells(texts), partial(_place, text, texts))


def _whole(pieces: Iterable[str], reading: Reading) -> str:
    kept, size, arrays = [], 0, 0
    for piece in pieces:
        kept.append(piece)
        size, arrays = size + len(piece), arrays + piece.count("[")
        reading.check_size(size, "JSON")
        reading.check_rows(arrays - 1)
    return "".join(kept)


def _parse(text: str, reading: Reading) -> list[Any]:
    hook = partial(_members, keeps_properties=bool(reading.options.by))
    decoder = json.JSONDecoder(
        parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=hook
    )
    documents, offset = [], 0
    while (blanks := _BETWEEN_DOCUMENTS.match(text, offset)) and blanks.end() < len(text):
        try:
            document, offset = decoder.raw_decode(text, blanks.end())
        except json.JSONDecodeError as error:
            # In East Asian code pages, the second byte of a letter can be a backslash.
            hint = " (see --encoding)" if "escape" in error.msg and not text.isascii() else ""
            raise PointFileError(
                f"line {error.lineno}: not valid JSON: {error.msg}{hint}"
            ) from None
        except RecursionError:
            raise PointFileError(_TOO_DEEP) from None
        documents.append(document)
    return documents


def _members(pairs: list[tuple[str, Any]], keeps_properties: bool) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        repeated = [key for key, count in Counter(key for key, _ in pairs).items() if count > 1]
        if any(key in _GEOJSON_KEYS or axis_of(key) is not None for key in repeated):
            return _REPEATED_KEY
    if members.get("type") == "Feature" and not keeps_properties:
        members.pop("properties", None)  # They can outweigh the geometry many times.
    return members


def _items(value: Any, reading: Reading, nesting: int = 0) -> list[Any]:
    """The rows in a document: features, geometries, records or arrays."""
    if nesting > MAX_NESTING:
        raise PointFileError(_TOO_DEEP)
    if isinstance(value, list):
        if value and not any(isinstance(item, (list, dict)) for item in value):
            return [value]
        if _are_pairs(value):
            return value
        return [
            found
            for item in value
            for found in ([item] if _is_record(item) else _items(item, reading, nesting + 1))
        ]
    if not isinstance(value, dict):
        return [value]
    _take_crs(value.get("crs"), reading)
    if kind := kind_of(value):
        is_collection = kind == "featurecollection" and isinstance(value.get("features"), list)
        return _items(value["features"], reading, nesting + 1) if is_collection else [value]
    if value.keys() & {"coordinates", "arcs"} and isinstance(value.get("type"), str):
        raise PointFileError(f"{shown(value['type'])} is not a GeoJSON type")
    return _rows_of_object(value, reading, nesting)


def _rows_of_object(value: dict[str, Any], reading: Reading, nesting: int) -> list[Any]:
    """An object that is no GeoJSON holds columns, or one array of rows, or is one record."""
    parts = {key: part for key, part in value.items() if isinstance(part, (list, dict))}
    if isinstance(names := parts.get("columns"), list) and isinstance(parts.get("data"), list):
        rows = _items(parts["data"], reading, nesting + 1)  # pandas' orient="split"
        return [dict(zip(map(_text, names), row or (), strict=False)) for row in rows]
    options = reading.options
    if named_pairs(list(parts)) or (options.x in parts and options.y in parts):
        columns = {k: p if isinstance(p, dict) else dict(enumerate(p)) for k, p in parts.items()}
        keys = dict.fromkeys(chain.from_iterable(columns.values()))
        return [{name: column.get(key) for name, column in columns.items()} for key in keys]
    if parts and all(_is_record(part) and named_pairs(list(part)) for part in value.values()):
        return [{"key": key, **part} for key, part in value.items()]  # pandas' orient="index"
    tables = [key for key, part in parts.items() if _holds_rows(part)]
    if named_pairs(list(value)) or not tables or "geometry" in parts or value.keys() & options.by:
        return [value]
    # The longest goes first: the others hold such things as links and a schema.
    tables.sort(key=lambda key: -len(parts[key]) if isinstance(parts[key], list) else 0)
    return _items(parts[reading.choose_part(tables, "array")], reading, nesting + 1)


def _holds_rows(part: Any) -> bool:
    if isinstance(part, dict):
        return kind_of(part) == "featurecollection" or any(map(_holds_rows, part.values()))
    return isinstance(part, list) and (not part or isinstance(part[0], (list, dict)))


def _is_record(item: Any) -> bool:
    return isinstance(item, dict) and not kind_of(item)


def _are_pairs(items: list[Any]) -> bool:
    return all(
        item is None
        or (type(item) is list and len(item) == 2 and not isinstance(item[0], (list, dict)))
        for item in items
    )


def _take_crs(crs: Any, reading: Reading) -> None:
    """Take the member "crs", which GeoJSON had before 2016 and GIS programs still write."""
    named = crs.get("properties") if isinstance(crs, dict) else None
    if isinstance(named, dict):
        code = named.get("code") and f"EPSG:{named['code']}"
        reading.set_crs(_text(named.get("name") or code or named.get("href") or "unknown"))


def _geojson_cells(items: list[Any], text: str, reading: Reading) -> Cells:
    texts: list[str] = []
    reading.note_fixed_order()
    properties = list(map(_properties, items)) if reading.options.by else []
    keys = list(dict.fromkeys(chain.from_iterable(properties)))
    labels: dict[str, list[str]] = {
        keys[i]: [] for i in label_columns([*map(Column, keys)], reading)
    }
    for number, item in enumerate(items, 1):
        try:
            found = geojson_texts(item) or [EMPTY, EMPTY]
        except (GeoJSONError, PointFileError) as error:
            raise PointFileError(f"feature {number}: {error}") from None
        texts += found
        for key, column in labels.items():
            column += [_text(properties[number - 1].get(key))] * (len(found) // 2)
    reading.note_units()
    return Cells(
        joined_cells(texts), partial(_place, text, texts), zipped_labels([*labels.values()])
    )


def _properties(item: Any) -> dict[str, Any]:
    item = item if isinstance(item, dict) else {}
    own, found = {"id": item["id"]} if "id" in item else {}, item.get("properties")
    return own | (found if isinstance(found, dict) else {})


def _record_cells(items: list[Any], reading: Reading) -> Cells:
    records = [dict(_fields(item, "", 0)) for item in items]
    names = list(islice(dict.fromkeys(chain.from_iterable(records)), _MAX_COLUMNS))
    sample = [[record.get(name, "") for name in names] for record in records[:SAMPLE_ROWS]]
    titles = [None if name.isdigit() else name for name in names]
    selection = select(describe(titles, sample), reading)
    needed = selection.needed
    rows = ({index: record.get(names[index], "") for index in needed} for record in records)
    return selection.cells(enumerate(rows, 1), "record", reading)


def _fields(value: Any, path: str, nesting: int) -> Iterator[tuple[str, str]]:
    """The cells of a record, with names such as `location.lat` for the nested ones."""
    if nesting > MAX_NESTING:
        raise PointFileError(_TOO_DEEP)
    if value is _REPEATED_KEY:
        raise PointFileError("a record has a repeated key")
    if isinstance(value, list) and path and value and _are_pairs(value):
        value = {"type": "MultiPoint", "coordinates": value}
    if isinstance(value, list) and (not path or len(value) <= 3):
        is_reversed = re.search(r"(?i)lat.*l(on|ng)", path) and len(value) == 2
        keys = ["y", "x"] if is_reversed else map(str, range(len(value)))
        value = dict(zip(keys, value, strict=True))
    if _is_record(value):
        for key, part in value.items():
            yield from _fields(part, f"{path}.{key}" if path else key, nesting + 1)
    elif path:
        yield path, _text(value)
    elif value is not None:
        raise PointFileError(f"{shown(_text(value))} stands among records, but is none")


def _text(value: Any) -> str:
    if isinstance(value, str):
        return value
    return "" if value is None else json.dumps(value)


def _place(text: str, texts: list[str], row: int) -> str:
    """JSON parsers keep no line numbers, so find the position again by its spelling."""
    x, y = (re.escape(cell or "null") for cell in texts[2 * row : 2 * row + 2])
    found = re.search(rf'[\[(]\s*"?{x}"?\s*,\s*"?{y}"?\s*[,\])]', text)
    line = f"line {text.count(chr(10), 0, found.start()) + 1}, " if found else ""
    return f"{line}point {row + 1}"
