"""Weka's ARFF: declared attributes above rows, which may be sparse and may have weights."""

import re
from collections.abc import Iterator
from itertools import chain

from fdh._core.axis_names import hemisphere_axis
from fdh._core.columns import Column
from fdh._pointfiles._cells import Cells
from fdh._pointfiles._delimited import read_rows
from fdh._pointfiles._layout import Layout
from fdh._pointfiles._reading import PointFileError, Reading, shown
from fdh._pointfiles._rows import BLANKS, Dialect
from fdh._pointfiles._tabular import select

_QUOTED = r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+\""""
_ATTRIBUTE = re.compile(rf"@attribute\s+({_QUOTED}|[^\s{{]+)\s*(\S.*)", re.IGNORECASE)
_QUOTED_OR_REMARK = re.compile(rf"(?<![^\s,{{])(?:{_QUOTED}|%.*)")
_WEIGHT = re.compile(r"(?<=[^\s,])[ ,\t]++\{ *[-+.\deE]+ *\}\s*$")
_VALUE = re.compile(rf"{_QUOTED}|[^\s,{{}}]+")
_SPARSE_ENTRY = re.compile(rf"\s*(\d{{1,9}})\s+({_VALUE.pattern})\s*,?")


def read_arff(blocks: Iterator[tuple[int, str]], reading: Reading) -> Iterator[Cells]:
    """Read the declarations, then the rows under them."""
    columns: list[Column] = []
    omitted: list[str] = []  # What a sparse row means by leaving a value out.
    in_data = False
    for first_line, block in blocks:
        for number, line in enumerate(map(str.strip, block.split("\n")), first_line):
            is_remark = line.startswith(("%", "# ")) or (line.startswith("#") and not in_data)
            if not line or is_remark or line.lower().startswith("@relation"):
                continue
            if in_data:
                dialect = Dialect("," if "," in line or line.startswith("{") else BLANKS, "%")
                rows = (_as_csv(*b, omitted, number) for b in chain([(first_line, block)], blocks))
                return read_rows(rows, Layout(dialect, number, select(columns, reading)), reading)
            if attribute := _ATTRIBUTE.fullmatch(line):
                name, kind = _unquoted(attribute[1]), attribute[2]
                values = _VALUE.findall(kind) if kind.startswith("{") else []
                numeric = kind.lower().startswith(("numeric", "real", "integer"))
                letters = None if numeric else hemisphere_axis(name, values)
                columns.append(Column(name, numeric, hemispheres=letters))
                omitted.append("0" if numeric else [*values, "?"][0])
            elif not (in_data := line.lower().partition("%")[0].strip() == "@data"):
                raise PointFileError(f"line {number}: expected @attribute or @data: {shown(line)}")
    if not in_data:
        raise PointFileError("the ARFF header has no @data line")
    return iter(())


def _unquoted(value: str) -> str:
    return re.sub(r"\\(.)", r"\1", value[1:-1]) if value[0] in "'\"" else value


def _respelled(found: re.Match[str]) -> str:
    """A value in CSV's quotes, or nothing for a remark that follows a row."""
    if found[0][0] != "%":
        return '"' + _unquoted(found[0]).replace('"', '""') + '"'
    return found[0] if found.string.lstrip().startswith("%") else ""


def _as_csv(first_line: int, block: str, omitted: list[str], first_row: int) -> tuple[int, str]:
    """A block with one kind of quote, sparse rows written out, and no weights."""
    if not any(mark in block for mark in "{'\\%"):
        return first_line, block
    lines = block.split("\n")
    for index in range(max(0, first_row - first_line), len(lines)):
        line = _WEIGHT.sub("", lines[index]).strip()
        if line.startswith("{"):
            cells, inner = list(omitted), line[1:].removesuffix("}")
            entries = _SPARSE_ENTRY.findall(inner)
            is_whole = line.endswith("}") and not _SPARSE_ENTRY.sub("", inner).strip()
            if not is_whole or any(int(position) >= len(cells) for position, _ in entries):
                raise PointFileError(f"line {first_line + index}: {shown(line)} is no sparse row")
            for position, value in entries:
                cells[int(position)] = value
            line = ",".join(cells)
        lines[index] = _QUOTED_OR_REMARK.sub(_respelled, line)
    return first_line, "\n".join(lines)
