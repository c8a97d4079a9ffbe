"""TSPLIB and CVRPLIB: `KEY : value` lines, then numbered nodes in a section of their own."""

import re
from collections.abc import Iterator

from fdh._pointfiles._cells import Cells
from fdh._pointfiles._reading import PointFileError, Reading, shown

SPECIFICATION = r"[A-Z_]+ *:.*"
START = re.compile(r"[A-Z_]+_SECTION\b")

_SECTIONS = ("NODE_COORD_SECTION", "DISPLAY_DATA_SECTION")
_GEO_NOTE = "x and y are read as written, though GEO means latitude and longitude as DDD.MM"


def read_tsplib(blocks: Iterator[tuple[int, str]], reading: Reading) -> Iterator[Cells]:
    """The nodes of the first section that has coordinates."""
    reading.without_columns("TSPLIB")
    given: dict[str, str] = {}
    in_nodes, count = False, 0
    for first_line, block in blocks:
        texts: list[str] = []
        lines: list[int] = []
        for number, line in enumerate(block.split("\n"), first_line):
            words = line.split()
            if re.match(r"\s*(EOF\s*$|[A-Z_]+(_SECTION\b| *:))", line):
                key, _, value = map(str.strip, line.partition(":"))
                given[key] = value
                in_nodes = key in _SECTIONS and not count
            elif in_nodes and words:
                if len(words) not in (3, 4) or not words[0].isdigit():
                    raise PointFileError(f"line {number}: {shown(line)} is not a numbered node")
                texts += words[1:3]
                lines.append(number)
                count += 1
        yield Cells.of(texts, "line", lines)
    if not given.keys() & _SECTIONS:
        raise PointFileError("this TSPLIB file has no NODE_COORD_SECTION, so it holds no points")
    if (dimension := given.get("DIMENSION", str(count))) != str(count):
        raise PointFileError(f"DIMENSION is {shown(dimension)}, but {count:,} nodes follow")
    if given.get("EDGE_WEIGHT_TYPE") == "GEO":
        reading.note(_GEO_NOTE)
