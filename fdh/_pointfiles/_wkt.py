"""Well-known text: every position of every geometry, as written."""

import re
from collections.abc import Iterator

from fdh._pointfiles._cells import EMPTY, Cells, is_number, joined_cells, place_by
from fdh._pointfiles._options import MAX_NESTING, PointFileError, Reading, shown

COMMENT_COUNT = "skipped comments that would also read as rows (see --comment)"

# How many brackets may stand around a position of each kind of geometry.
_DEPTHS = {
    "POINT": (1,),
    "LINESTRING": (1,),
    "LINEARRING": (1,),
    "MULTIPOINT": (1, 2),
    "POLYGON": (2,),
    "TRIANGLE": (2,),
    "MULTILINESTRING": (2,),
    "MULTIPOLYGON": (3,),
    "TIN": (3,),
    "POLYHEDRALSURFACE": (3,),
    "GEOMETRYCOLLECTION": (),
}
KEYWORD = rf"({'|'.join(_DEPTHS)})(Z?M?)"
# What GIS programs write above a lone column of geometries.
HEADING = "(?:WKT|GEOM|GEOMETRY|THE_GEOM|SHAPE)"
_KEYWORD = re.compile(KEYWORD)
# Two numbers must follow, so that a name such as "Point (north)" is no geometry.
_START = rf"\b(?:SRID=\d+;)?{KEYWORD} ?Z?M? *\([( A-Z]{{0,99}}[-+.\d][-+.\de]*+ +[-+.\d]"
_GEOMETRY = re.compile(_START, re.IGNORECASE)
_EMPTY_GEOMETRY = re.compile(rf"(SRID=\d+;)?{KEYWORD} ?Z?M? EMPTY", re.IGNORECASE)
_FILE_START = re.compile(rf'"?(SRID=-?\d+; ?)?{KEYWORD}\s*(Z?M?\s*(\(|EMPTY)|$)', re.IGNORECASE)
_WITH_COLUMNS = re.compile(
    r'(\)|^"?[^(]*EMPTY)"?[,;\t] *(?!$|[(\s]|EMPTY|\w+ ?Z?M? ?(\(|EMPTY))', re.IGNORECASE
)
_EMPTY_CELL = re.compile(r'^""$', re.MULTILINE)
_TOKEN = re.compile(r"#[^\n]*|[(),\n]|[^\s(),;\"]+")


class _SyntaxError(ValueError):
    """A complaint that still lacks its line number."""


class _Parser:
    """Takes tokens one at a time, so that a geometry may span any number of blocks."""

    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self.texts: list[str] = []
        self.lines: list[int] = []
        self._has_position = False  # Whether the outermost geometry has one so far.
        self._open: list[tuple[str, int]] = []  # Per bracket: its geometry, and its depth in it.
        self._announced = ""  # A keyword that waits for its bracket.
        self._sizes: set[int] = set()  # How many numbers a position of this geometry may have.
        self._position: list[str] = []
        self._wants_item = False

    def take(self, token: str, line: int) -> None:
        if token in (",", ")"):
            self._end_item(token, line)
        elif token == "(":
            self._open_bracket()
        elif token[0].isalpha() and self._take_word(token.upper()):
            pass
        elif self._open and self._wants_item and not self._announced and len(self._position) < 4:
            self._position.append(token)
        else:
            raise _SyntaxError(f"unexpected {shown(token)}")
        if not self._open and (token == ")" or token.upper() == "EMPTY"):
            if not self._has_position:
                self.texts += (EMPTY, EMPTY)
                self.lines.append(line)
            self._has_position = False

    def finish(self) -> None:
        if self._open or self._announced:
            raise _SyntaxError("the text ends inside a geometry")

    def _take_word(self, word: str) -> bool:
        if self._position or (self._open and not self._wants_item):
            return False
        if word == "EMPTY" and (self._announced or self._open):
            self._announced, self._wants_item = "", False
        elif self._announced and word in ("Z", "M", "ZM"):
            self._sizes = {2 + len(word)}
        elif not self._announced and (keyword := _KEYWORD.fullmatch(word)):
            self._announced = keyword[1]
            self._sizes = {2 + len(keyword[2])} if keyword[2] else {2, 3, 4}
        elif not self._open and re.fullmatch(r"SRID=[1-9]\d*", word):
            self._reading.set_crs(word.replace("SRID=", "EPSG:"))
        else:
            return not self._open and bool(re.fullmatch(rf"SRID=.*|{HEADING}", word))
        return True

    def _open_bracket(self) -> None:
        if len(self._open) >= MAX_NESTING:
            raise _SyntaxError(f"nested more than {MAX_NESTING} deep")
        if self._announced:
            self._open.append((self._announced, 1))
        elif self._open and self._wants_item and not self._position:
            self._open.append((self._open[-1][0], self._open[-1][1] + 1))
        else:
            raise _SyntaxError("unexpected '('")
        self._announced, self._wants_item = "", True

    def _end_item(self, token: str, line: int) -> None:
        if not self._open and token == "," and not self._announced:
            return
        if not self._open or (self._wants_item and not self._position):
            raise _SyntaxError(f"unexpected {token!r}")
        if self._position:
            kind, depth = self._open[-1]
            fits = depth in _DEPTHS[kind] and len(self._position) in self._sizes
            if not fits or not all(map(is_number, self._position[2:])):
                raise _SyntaxError(
                    f"{shown(' '.join(self._position))} is no position of this {kind}"
                )
            if token == "," and (kind == "POINT" or (kind, depth) == ("MULTIPOINT", 2)):
                raise _SyntaxError("a point holds a comma; WKT takes decimal points only")
            self._sizes = {len(self._position)}
            self.texts += self._position[:2]
            self.lines.append(line)
            self._position, self._has_position = [], True
        self._wants_item = token == ","
        if token == ")":
            self._open.pop()


def is_wkt(cell: str) -> bool:
    """Whether a table's cell is meant as one whole geometry."""
    is_whole = _GEOMETRY.match(cell) and cell.count("(") == cell.count(")")
    return bool(is_whole or _EMPTY_GEOMETRY.fullmatch(cell))


def holds_wkt(text: str) -> bool:
    return "(" in text and bool(_GEOMETRY.search(text))


def starts_geometry(text: str) -> bool:
    return bool(_FILE_START.match(text))


def starts_file(line: str) -> bool:
    """Whether a file that starts with this line holds geometries alone, without columns."""
    return starts_geometry(line) and not _WITH_COLUMNS.search(line)


def positions(cell: str, reading: Reading) -> list[str]:
    """x, y, x, y, ... of the geometry in a table's cell."""
    parser = _Parser(reading)
    for token in _TOKEN.finditer(cell.replace("\n", " ")):
        parser.take(token[0], 0)
    parser.finish()
    return parser.texts


def read_wkt(blocks: Iterator[tuple[int, str]], reading: Reading) -> Iterator[Cells]:
    """The positions of any number of geometries, one after another."""
    reading.without_columns("WKT")
    parser = _Parser(reading)
    line = 1
    comment = ""  # A block may end within a comment.
    try:
        for line, block in blocks:
            text = _EMPTY_CELL.sub("POINT EMPTY", "#" * bool(comment) + block)
            for token in _TOKEN.findall(text):
                if token == "\n":
                    line += 1
                    reading.counts[COMMENT_COUNT] += holds_wkt(comment)
                    comment = ""
                elif token.startswith("#"):
                    comment = (comment + token[bool(comment) :])[:200]
                else:
                    parser.take(token, line)
            yield Cells(joined_cells(parser.texts), place_by("line", parser.lines))
            parser.texts, parser.lines = [], []
        line -= 1
        parser.finish()
    except _SyntaxError as error:
        raise PointFileError(f"line {line}: {error}") from None
