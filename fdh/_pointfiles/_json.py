"""JSON, and lists as programs print them: GeoJSON, pairs, records or columns, at face value."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain, islice
from typing import Any

from fdh._core.axis_names import axis_of, named_pairs
from fdh._core.columns import PLANE_NOTE, Column
from fdh._core.geojson import MAX_NESTING, kind_of
from fdh._pointfiles._cells import Cells
from fdh._pointfiles._reading import SAMPLE_ROWS, TOO_DEEP, PointFileError, Reading, shown
from fdh._pointfiles._tabular import Selection, describe, label_columns, select

_START = re.compile(r'(?!\[\d+\] +\w)\x1e?(\{\s*("|\}|$)|\[\s*([-\d\[\]{]|null|$))')

_BETWEEN_DOCUMENTS = re.compile(r"[\s\x1e]*")
_GEOJSON_KEYS = {"type", "coordinates", "geometry", "features", "geometries"}
_MAX_COLUMNS = 10_000
# Stands for an object that could be read in two ways. It is refused where it would give points.
_REPEATED_KEY = {"type": "an object with a repeated key", "coordinates": None}

# What a program prints: Python's tuples, lists and dicts, NumPy's arrays, C's braces.
_CALL = r"(?:(?:np|numpy)\.\w+|array|tensor|Decimal)"
_OPENING = rf"(?:{_CALL}?[(\[{{]\s*)"
_ASSIGNMENT = r"\w+ *= *(?=[(\[{a-z])"
# Only brackets, or two numbers or a key behind them: "(1) Survey" is a title.
_PRINTED = re.compile(
    rf"(?:{_ASSIGNMENT})?{_OPENING}++(?:$|'.*[,)\]}}]$|[-+.\d][-+.\deE]*\)?[\s,;]+[-+.\dn].*"
    r"[,;)\]}]$)|\[\w*\("
)
_TOKEN = re.compile(
    rf"(?P<blank>[^\S\n]+|[,;]|#.*|dtype=[\w.]+|shape=\([\d, ]*\))"
    rf"|^(?P<name>\w+) *= *(?=[(\[{{a-z])"
    r"|(?P<newline>\n)|(?P<colon>:)"
    rf"|{_CALL}\('?(?P<wrapped>[-+.\w]+)'?\)"
    rf"|(?P<open>{_CALL}?[(\[]|\{{(?!\s*'))|(?P<object>\{{)|(?P<close>[)\]}}])"
    r"""|'(?P<single>(?:[^'\\\n]|\\.)*+)'|"(?P<double>(?:[^"\\\n]|\\.)*+)\""""
    r"|(?P<word>[^\s,;:()\[\]{}'\"]+|.)",
    re.MULTILINE,
)
_CLOSERS = {"(": ")", "[": "]", "{": "}"}


def starts_json(line: str, reading: Reading) -> bool:
    found = _START.match(line) or _PRINTED.match(line[:200] + line[200:][-1:])
    return bool(found) and reading.options.delimiter is None


def read_json(pieces: Iterable[str], reading: Reading, skips: bool) -> Iterator[Cells]:
    """The points of one document, or of several in a row."""
    items = [item for one in _documents("".join(pieces), reading) for item in _items(one, reading)]
    items = items[reading.options.kept(len(items))] if skips else items
    first = next((item for item in items if item is not None), None)
    if kind_of(first) or any(map(kind_of, items[:SAMPLE_ROWS])):
        yield _geojson_cells(items, reading)
    elif isinstance(first, dict) or reading.options.by or not _are_pairs(items):
        yield _record_cells(items, reading)
    else:
        reading.without_columns()
        texts = [_text(value) for item in items for value in item or (None, None)]
        yield Cells.of(texts, "point", range(1, len(items) + 1))


def _documents(text: str, reading: Reading) -> list[Any]:
    try:
        return _parse(text, reading)
    except PointFileError:
        if re.match(r'[\s\[\x1e]*\{\s*"', text):
            raise
    text, names = _as_json(text)
    documents = _parse(text, reading)
    # `xs = [...]` above `ys = [...]` are columns. Each `array(` has added a level.
    names = [re.sub(r"(?i)^(x|y|lat|lon|lng)s$", r"\1", name) for name in names]
    lists = [d[0] if isinstance(d, list) and [*map(type, d)] == [list] else d for d in documents]
    chosen = {reading.options.x, reading.options.y} <= set(names)
    if len(set(names)) == len(documents) and (chosen or named_pairs(names)):
        return [dict(zip(names, lists, strict=False))]
    return documents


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
            raise PointFileError(f"line {error.lineno}: bad JSON: {error.msg}{hint}") from None
        except RecursionError:
            raise PointFileError(TOO_DEEP) from None
        documents.append(document)
    return documents


def _as_json(text: str) -> tuple[str, list[str]]:
    """The same values as JSON strings, line for line, and the names that they are assigned to."""
    output: list[str] = []
    names: list[str] = []
    awaited: list[tuple[str, str]] = []  # Each open bracket's closer, as written and in JSON.
    follows_value, line = False, 1
    for token in _TOKEN.finditer(text):
        kind = token.lastgroup or ""
        if len(awaited) > 2 * MAX_NESTING:  # Each `array(` adds a level.
            raise PointFileError(TOO_DEEP)
        if kind == "name":
            names.append(token[kind])
        elif kind in ("newline", "colon"):
            output.append(token[0])
            line += kind == "newline"
            follows_value &= kind == "newline"
        elif kind == "close" and awaited and awaited[-1][0] == token[0]:
            output.append(awaited.pop()[1])
            follows_value = True
        elif kind in ("open", "object"):
            output.append("," * (follows_value and bool(awaited)) + "[{"[kind == "object"])
            awaited.append((_CLOSERS[token[0][-1]], "]}"[kind == "object"]))
            follows_value = False
        elif token[0] == "...":
            raise PointFileError(f"line {line}: '...' stands for points that were not printed")
        elif kind == "close" or (kind != "blank" and not awaited):
            raise PointFileError(f"line {line}: unexpected {shown(token[0])}")
        elif kind != "blank":
            output.append("," * follows_value + json.dumps(token[kind]))
            follows_value = True
    return "".join(output), names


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
        raise PointFileError(TOO_DEEP)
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
    if isinstance(crs := value.get("crs"), dict) and "properties" in crs:
        reading.set_crs(crs)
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


def _geojson_cells(items: list[Any], reading: Reading) -> Cells:
    """Features are the rows of a table: their properties, and then the geometry."""
    properties = list(map(_properties, items)) if reading.options.by else []
    keys = list(dict.fromkeys(chain.from_iterable(properties)))
    by, last = label_columns(list(map(Column, keys)), reading), len(keys)
    rows = (
        {index: _text(properties[row].get(keys[index])) for index in by} | {last: item}
        for row, item in enumerate(items)
    )
    cells = Selection((), last, last, by=by).cells(enumerate(rows, 1), "feature", reading)
    reading.without_columns()
    if reading.crs is None:
        reading.note(PLANE_NOTE)
    return cells


def _properties(item: Any) -> dict[str, Any]:
    item = item if isinstance(item, dict) else {}
    own, found = {"id": item["id"]} if "id" in item else {}, item.get("properties")
    return own | (found if isinstance(found, dict) else {})


def _record_cells(items: list[Any], reading: Reading) -> Cells:
    records = [dict(_fields(item, "", 0)) for item in items]
    names = list(islice(dict.fromkeys(chain.from_iterable(records)), _MAX_COLUMNS))
    sample = [[record.get(name, "") for name in names] for record in records[:SAMPLE_ROWS]]
    titles = [None if name.isdigit() else name for name in names]
    selection = select(describe(titles, sample), reading, [row[0] for row in sample if row])
    needed = selection.needed
    rows = ({index: record.get(names[index], "") for index in needed} for record in records)
    return selection.cells(enumerate(rows, 1), "record", reading)


def _fields(value: Any, path: str, nesting: int) -> Iterator[tuple[str, str]]:
    """The cells of a record, with names such as `location.lat` for the nested ones."""
    if nesting > MAX_NESTING:
        raise PointFileError(TOO_DEEP)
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
