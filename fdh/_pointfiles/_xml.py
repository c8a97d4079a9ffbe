"""GPX and KML, as a stream. Entities are never expanded, and nothing is fetched."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain
from xml.parsers import expat

from fdh._core.columns import PLANE_NOTE
from fdh._core.geojson import MAX_NESTING
from fdh._pointfiles._bytes import MAX_LINE_CHARACTERS
from fdh._pointfiles._cells import Cells
from fdh._pointfiles._reading import TOO_DEEP, PointFileError, Reading, shown

START = re.compile(r"<(\?xml|!|(\w+:)?(gpx|kml|html)\b)", re.IGNORECASE)

_GPX_POINTS = ("wpt", "rtept", "trkpt")
_KML_GEOMETRIES = ("Point", "LineString", "LinearRing", "Track")


def read_xml(pieces: Iterable[str], reading: Reading) -> Iterator[Cells]:
    """The waypoints, route points and track points of GPX, or the geometries of KML."""
    reading.without_columns("GPX or KML")
    reading.note(PLANE_NOTE)
    collector = _Collector()
    parser, size = collector.parser, 0
    for piece in chain(pieces, [None]):
        data = (piece or "").encode()
        data = data if size else data.lstrip()
        size += len(data)
        try:
            parser.Parse(data, piece is None)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code)
            raise PointFileError(f"line {error.lineno}: not valid XML: {cause}") from None
        # Expat holds a tag until it ends, and may wait for as much again before it looks.
        if max((size - parser.CurrentByteIndex) // 2, len(collector.tail)) > MAX_LINE_CHARACTERS:
            raise collector.error(f"a tag or text longer than {MAX_LINE_CHARACTERS:,} characters")
        yield Cells.of(collector.texts, "line", collector.lines)
        collector.texts, collector.lines = [], []


class _Collector:
    """Takes the parser's events, and keeps the positions."""

    def __init__(self) -> None:
        self.texts: list[str] = []
        self.lines: list[int] = []
        self.tail = ""  # Text of KML coordinates that more text may continue.
        self._open: list[str] = []
        self.parser = expat.ParserCreate("utf-8")
        self.parser.StartDoctypeDeclHandler = self._refuse_doctype
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = self._text

    def error(self, complaint: str) -> PointFileError:
        return PointFileError(f"line {self.parser.CurrentLineNumber}: {complaint}")

    def _refuse_doctype(self, name: str, *_: object) -> None:
        raise self.error(f"XML with a DOCTYPE, here {shown(name)}, is neither GPX nor KML")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        name = tag.rpartition(":")[2]
        if not self._open and name not in ("gpx", "kml"):
            raise self.error(f"this file is XML that starts with {shown(name)}, not GPX or KML")
        if name in _GPX_POINTS and "extensions" not in self._open:
            self._add([attributes.get("lon", ""), attributes.get("lat", "")])
        self._open.append(name)
        if len(self._open) > MAX_NESTING:
            raise self.error(TOO_DEEP)

    def _text(self, text: str) -> None:
        if self._open[-1] in ("coordinates", "coord") and self._open[-2] in _KML_GEOMETRIES:
            self.tail += text
            if self._open[-1] == "coordinates":
                # A blank ends a position, unless it stands beside a comma.
                *whole, self.tail = re.split(r"(?<=[^\s,])\s++(?=[^\s,])", self.tail)
                for position in whole:
                    self._add(position.split(","))

    def _end(self, _: str) -> None:
        separator = "," if self._open.pop() == "coordinates" else None
        if self.tail.strip():
            self._add(self.tail.split(separator))
        self.tail = ""

    def _add(self, position: list[str]) -> None:
        if len(position) not in (2, 3):
            raise self.error(f"{shown(','.join(position).strip())} is not a position")
        self.texts += map(str.strip, position[:2])
        self.lines.append(self.parser.CurrentLineNumber)
