"""Geometries as text: WKT in a file of its own, or WKT, GeoJSON or hexadecimal WKB in a cell."""

import json
import re
from collections.abc import Generator, Iterator
from decimal import Decimal

from fdh._core.geojson import MAX_NESTING, positions
from fdh._pointfiles._cells import EMPTY, Cells, is_missing, is_number
from fdh._pointfiles._reading import TOO_DEEP, PointFileError, Reading, library_errors, shown

COMMENT_COUNT = "skipped comments that would also read as rows (see --comment)"
GEOMETRY_NAMES = {"wkt", "geom", "geometry"}
# What GIS programs write above a lone column of geometries.
HEADING = "(?:WKT|GEOM|GEOMETRY|THE_GEOM|SHAPE)"

# How many brackets may stand around a position of each kind of geometry.
_DEPTHS = {"POINT": [1], "LINESTRING": [1], "LINEARRING": [1], "MULTIPOINT": [1, 2]}
_DEPTHS |= {"POLYGON": [2], "TRIANGLE": [2], "MULTILINESTRING": [2], "MULTIPOLYGON": [3]}
_DEPTHS |= {"TIN": [3], "POLYHEDRALSURFACE": [3], "GEOMETRYCOLLECTION": []}
_CURVES = "CIRCULARSTRING|COMPOUNDCURVE|CURVEPOLYGON|MULTICURVE|MULTISURFACE"
_KEYWORD = rf"({'|'.join(_DEPTHS)}|{_CURVES})(Z?M?)"
# Two numbers must follow, so that a name such as "Point (north)" is no geometry.
_WKT = re.compile(
    rf"(?i)\b(?:SRID=\d+;)?{_KEYWORD} ?Z?M? *\([( A-Z]{{0,99}}[-+.\d][-+.\de]*+ +[-+.\d]"
)
_EMPTY_WKT = re.compile(rf"(?i)(SRID=\d+;)?{_KEYWORD} ?Z?M? EMPTY")
_START = re.compile(rf'(?i)"?(SRID=-?\d+; ?)?{_KEYWORD}\s*(Z?M?\s*(\(|EMPTY)|$)')
_WITH_COLUMNS = re.compile(
    r'(?i)(\)|^"?[^(]*EMPTY)"?[,;\t] *(?!$|[(\s]|EMPTY|\w+ ?Z?M? ?(\(|EMPTY))'
)
_TOKEN = re.compile(r"#[^\n]*|[(),\n]|[^\s(),;\"]+")
_PLAIN_POINT = re.compile(r"POINT ?\(([^\s(),]++) ([^\s(),]++)\)")
_GEOJSON = re.compile(r'\{(?=.*"type": ?"\w+").*"(coordinates|geometries)": ?\[.*\}', re.DOTALL)
_HEX_WKB = re.compile(r"(?i)(0[01])([0-9A-F]{8})[0-9A-F]{8,}")
_END = "\0"  # The token after the last.
_BETWEEN = re.compile(rf"(?i),|{_END}|SRID=.*|{HEADING}")

# A parser is sent one token at a time, so that a geometry may span any number of blocks.
Parser = Generator[None, str, None]


def is_geometry(cell: str) -> bool:
    """Whether a table's cell is meant as one whole geometry."""
    cell = cell.strip()
    if len(cell) > 40 and (wkb := _HEX_WKB.fullmatch(cell)):
        # PostGIS marks Z, M and an SRID by the top three bits, and ISO by the thousands.
        kind = int.from_bytes(bytes.fromhex(wkb[2]), "little" if int(wkb[1]) else "big") % 2**29
        return kind < 4000 and 1 <= kind % 1000 <= 17
    is_whole = _WKT.match(cell) and cell.count("(") == cell.count(")")
    return bool(is_whole or _EMPTY_WKT.fullmatch(cell) or _GEOJSON.match(cell))


def holds_wkt(text: str) -> bool:
    return "(" in text and bool(_WKT.search(text))


def starts_wkt_file(line: str) -> bool:
    """Whether a file that starts with this line holds geometries alone, without columns."""
    return bool(_START.match(line)) and not _WITH_COLUMNS.search(line)


def cell_positions(cell: object, place: str, reading: Reading) -> list[str]:
    """x, y, x, y, ... of the geometry in a cell, or `EMPTY` twice if it has no position.

    The cell is text, or GeoJSON whose numbers were parsed as text.
    """
    texts: list[str] = []
    try:
        if not isinstance(cell, str):
            texts = _geojson_texts(cell, reading)
        elif point := _PLAIN_POINT.fullmatch(cell := cell.strip()):
            texts = list(point.groups())
        elif cell.startswith("{"):
            texts = _geojson_texts(json.loads(cell, parse_float=str, parse_int=str), reading)
        elif _HEX_WKB.fullmatch(cell):
            with library_errors("a table with WKB", "gis"):
                import shapely

                shape = shapely.from_wkb(cell)
            reading.set_crs(int(shapely.get_srid(shape)))
            texts = [str(Decimal(value)) for value in shapely.get_coordinates(shape).flat]
        elif _START.match(cell):
            next(parser := _parse_geometries(texts, reading))
            for token in [*_TOKEN.findall(cell.replace("\n", " ")), _END]:
                parser.send(token)
        elif not is_missing(cell):
            raise PointFileError(f"{shown(cell)} is not a geometry")
    except RecursionError:
        raise PointFileError(f"{place}: {TOO_DEEP}") from None
    except ValueError as error:
        raise PointFileError(f"{place}: {error}") from None
    return texts or [EMPTY, EMPTY]


def _geojson_texts(item: object, reading: Reading) -> list[str]:
    texts: list[str] = []
    for position in positions(item):
        if not 2 <= len(position) <= 4 or not set(map(type, position)) <= {str, type(None)}:
            raise PointFileError(f"position {len(texts) // 2 + 1} is not a pair of numbers")
        texts += (position[0] or "", position[1] or "")
    for part in (parts := [item]):
        if isinstance(part, dict):
            reading.set_crs(part.get("crs"))
            parts += [part.get("geometry"), *(part.get("geometries") or ())]
    return texts


def read_wkt(blocks: Iterator[tuple[int, str]], reading: Reading) -> Iterator[Cells]:
    """The positions of any number of geometries, one after another."""
    reading.without_columns("WKT")
    texts: list[str] = []
    next(parser := _parse_geometries(texts, reading))
    line, comment = 1, ""  # A block may end within a comment.
    for line, block in blocks:
        lines: list[int] = []
        text = re.sub(r'(?m)^""$', "POINT EMPTY", "#" * bool(comment) + block)
        for token in _TOKEN.findall(text):
            if token == "\n":
                reading.counts[COMMENT_COUNT] += holds_wkt(comment)
                line, comment = line + 1, ""
            elif token.startswith("#"):
                comment = (comment + token[bool(comment) :])[:200]
            else:
                _send(parser, token, line)
                lines += [line] * (len(texts) // 2 - len(lines))
        yield Cells.of(texts, "line", lines)
        texts.clear()
    _send(parser, _END, line - 1)


def _send(parser: Parser, token: str, line: int) -> None:
    try:
        parser.send(token)
    except PointFileError as error:
        raise PointFileError(f"line {line}: {error}") from None


def _unexpected(token: str) -> PointFileError:
    complaint = "the text ends inside a geometry" if token == _END else f"unexpected {shown(token)}"
    return PointFileError(complaint)


def _parse_geometries(texts: list[str], reading: Reading) -> Parser:
    """Adds x, y, x, y, ... to `texts`."""
    while True:
        token = yield
        if srid := re.fullmatch(r"SRID=([1-9]\d{0,17})", token.upper()):
            reading.set_crs(int(srid[1]))
        elif not (_BETWEEN.fullmatch(token) or (yield from _parse_geometry(token, texts, 0))):
            texts += (EMPTY, EMPTY)


def _parse_geometry(word: str, texts: list[str], nesting: int) -> Generator[None, str, bool]:
    """From a keyword to its closing bracket. Returns whether there was any position."""
    if not (keyword := re.fullmatch(_KEYWORD, word.upper())) or keyword[1] not in _DEPTHS:
        raise _unexpected(word)
    kind, extra, token = keyword[1], keyword[2], (yield)
    if token.upper() in ("Z", "M", "ZM"):
        extra, token = token, (yield)
    sizes, depth, has_position = {2 + len(extra)} if extra else {2, 3, 4}, 0, False
    while True:
        while token == "(":
            if (depth := depth + 1) + nesting > MAX_NESTING:
                raise PointFileError(TOO_DEEP)
            token = yield
        position: list[str] = []
        if depth and token[0].isalpha() and re.fullmatch(_KEYWORD, token.upper()):
            has_position |= yield from _parse_geometry(token, texts, nesting + depth)
        elif token.upper() != "EMPTY":
            while depth and token not in f"(),{_END}" and len(position) < 4:
                position.append(token)
                token = yield
            if not position or token not in ",)":
                raise _unexpected(token)
            fits = depth in _DEPTHS[kind] and len(position) in sizes
            if not fits or not all(map(is_number, position[2:])):
                raise PointFileError(f"{shown(' '.join(position))} is no position of this {kind}")
            if token == "," and (kind == "POINT" or (kind, depth) == ("MULTIPOINT", 2)):
                raise PointFileError("a point holds a comma; WKT takes decimal points only")
            sizes, has_position = {len(position)}, True
            texts += position[:2]
        if depth and not position:
            token = yield
        while token == ")" and (depth := depth - 1):
            token = yield
        if not depth:
            return has_position
        if token != ",":
            raise _unexpected(token)
        token = yield
