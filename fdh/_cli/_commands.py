"""The four commands: their arguments, and what each reads and prints."""

import os
import sys
import time
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import islice, pairwise
from pathlib import Path
from typing import Annotated, Any

import typer

from fdh import Location
from fdh._cli import _answers, _plot, _terminal
from fdh._cli._formats import RECTANGLE, HullFormat, HullSide, Outline, format_groups, format_hull
from fdh._cli._window import SlidingHull
from fdh._core.decimals import plain_decimal
from fdh._pointfiles import Coordinates, ReadOptions, read_coordinates, stream_coordinates
from fdh.flags import _reading_flag, with_reading_flags

_FLUSH_SECONDS = 0.1

app = typer.Typer(
    help="Exact convex hulls of point files: CSV, text, workbooks, JSON, GIS formats and more.",
    epilog="Decimals are read at face value. Longitude and latitude are treated as a plane.",
    add_completion=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _picture_path(path: Path | None) -> Path | None:
    if path and path.suffix.lower() not in (".png", ".svg"):
        raise typer.BadParameter("the name must end in .png or .svg")
    if path and not path.parent.is_dir():
        raise typer.BadParameter(f"there is no folder {str(path.parent)!r}")
    return path


Flags = dict[str, Any]
File = Annotated[str, typer.Argument(metavar="FILE", help="A point file, or - for stdin.")]
Plot = Annotated[
    Path | None,
    typer.Option(metavar="OUT.png|svg", help="Also draw a picture.", callback=_picture_path),
]
AsDoubles = Annotated[
    bool, _reading_flag("--float", "Read the nearest doubles instead of face values.")
]


@app.command()
@with_reading_flags
def hull(
    file: File,
    reading: Flags,
    form: Annotated[HullFormat, typer.Option("--format", help="How to print.")] = HullFormat.TEXT,
    side: Annotated[
        HullSide, typer.Option(help="Print only this chain, from left to right.")
    ] = HullSide.BOTH,
    area: Annotated[bool, typer.Option("--area", help="Print the exact area.")] = False,
    perimeter: Annotated[bool, typer.Option("--perimeter", help="Print the perimeter.")] = False,
    diameter: Annotated[bool, typer.Option("--diameter", help="Print the diameter.")] = False,
    width: Annotated[bool, typer.Option("--width", help="Print the least width.")] = False,
    rectangle: Annotated[
        bool,
        typer.Option("--minimum-rectangle", help="Print the enclosing rectangle of least area."),
    ] = False,
    by: Annotated[
        list[str] | None,
        typer.Option(metavar="COLUMN", help="One hull for each label in this column; repeatable."),
    ] = None,
    plot: Plot = None,
    as_doubles: AsDoubles = False,
) -> None:
    """Print the hull's vertices, counter-clockwise from the smallest (x, y)."""
    flags = {"area": area, "perimeter": perimeter, "diameter": diameter, "width": width}
    wanted = [name for name, given in flags.items() if given]
    if form == HullFormat.WKT and wanted:
        raise typer.BadParameter(f"WKT has no place for --{wanted[0]}; try --format geojson")
    wanted += [RECTANGLE] * rectangle
    is_chain = side != HullSide.BOTH
    if is_chain and wanted:
        flag = wanted[0].replace("_", "-")
        raise typer.BadParameter(f"--{flag} measures the whole hull; leave out --side")
    table = _read(file, reading | {"by": by or ()}, as_doubles)
    if not by:
        vertices = side.of(_answers.hull_vertices(table))
        lines = format_hull(Outline.of(vertices, wanted, is_chain), wanted, form, table.crs)
        if plot:
            _plot.draw_hull(plot, table.doubles(), vertices, is_chain)
    else:
        groups = {label: side.of(ring) for label, ring in _answers.group_vertices(table).items()}
        hulls = {
            label: Outline.of(vertices, wanted, is_chain) for label, vertices in groups.items()
        }
        lines = format_groups(hulls, table.label_names, wanted, form, table.crs)
        if plot:
            _plot.draw_groups(plot, table.doubles(), table.labels, groups, is_chain)
    _print(lines)


@app.command()
@with_reading_flags
def locate(
    file: File,
    queries: Annotated[str, typer.Argument(metavar="QUERIES", help="The points to locate.")],
    reading: Flags,
    plot: Plot = None,
    as_doubles: AsDoubles = False,
    query_x: Annotated[
        str | None, _reading_flag("--query-x", "The x column of QUERIES, if not --x.", "COLUMN")
    ] = None,
    query_y: Annotated[
        str | None, _reading_flag("--query-y", "The y column of QUERIES, if not --y.", "COLUMN")
    ] = None,
    query_skip_rows: Annotated[
        int | None, _reading_flag("--query-skip-rows", "For QUERIES, if not --skip-rows.", "N", 0)
    ] = None,
    query_skip_footer: Annotated[
        int | None, _reading_flag("--query-skip-footer", "Likewise for --skip-footer.", "N", 0)
    ] = None,
) -> None:
    """Print inside, boundary or outside for each row of QUERIES, against the hull of FILE."""
    if file == queries == "-":
        raise typer.BadParameter("only one of FILE and QUERIES can be stdin")
    table = _read(file, reading, as_doubles)
    columns = {"x": query_x or reading.get("x"), "y": query_y or reading.get("y")}
    columns["column_flags"] = "--query-x and --query-y"
    skips = {"skip_rows": query_skip_rows, "skip_footer": query_skip_footer}
    own = {name: count for name, count in skips.items() if count is not None}
    asked = _read(queries, reading | columns | own, as_doubles)
    for flag in (name.replace("_", "-") for name in skips if reading.get(name) and name not in own):
        _terminal.show_notes(asked.name, [f"--{flag} applies to both files (see --query-{flag})"])
    if len({crs.rpartition(":")[2] for crs in (table.crs, asked.crs) if crs is not None}) > 1:
        _terminal.show_notes(asked.name, [f"it names another CRS than {table.name} does"])
    answers = _answers.locations(table, asked)
    if plot:
        table.doubles()  # Refuses a hull too large to draw.
        _plot.draw_locations(plot, _answers.hull_vertices(table), asked.doubles(), answers)
    words = {location.value: location.name.lower() for location in Location}
    _print(_for_each_row(asked, map(words.__getitem__, answers.tolist())))


@app.command()
@with_reading_flags
def layers(file: File, reading: Flags, plot: Plot = None, as_doubles: AsDoubles = False) -> None:
    """Print each row's convex layer, from 1 at the outside."""
    table = _read(file, reading, as_doubles)
    found = _answers.layers(table)
    if plot:
        _plot.draw_layers(plot, table.doubles(), found)
    _print(_for_each_row(table, map(str, found.tolist())))


@app.command()
@with_reading_flags
def window(
    file: File,
    size: Annotated[int, typer.Option(min=1, metavar="N", help="How many rows the window holds.")],
    reading: Flags,
    plot: Plot = None,
    as_doubles: AsDoubles = False,
) -> None:
    """Print the area and the vertex count of the last N points, after each row."""
    sliding, history = SlidingHull(size), _plot.WindowHistory()
    spell = lru_cache(1)(plain_decimal)
    # On a terminal the rows themselves show progress.
    with _terminal.progress("Sliding", _size(file), wanted=not sys.stdout.isatty()) as advance:
        for table in stream_coordinates(file, ReadOptions(**reading), advance):
            _terminal.show_notes(table.name, table.notes)
            lines, due = [], time.monotonic() + _FLUSH_SECONDS
            for area, count in sliding.slide(table.rounded() if as_doubles else table):
                lines.append(f"{spell(area)} {count}")
                if plot:
                    history.add(area, count)
                if time.monotonic() > due:
                    _print(lines)
                    lines, due = [], time.monotonic() + _FLUSH_SECONDS
            _print(lines)
    if plot:
        _plot.draw_window(plot, history, size)


def _for_each_row(table: Coordinates, answers: Iterator[str]) -> Iterator[str]:
    """The answers, with a line for each row that gave no point, so that they match the input."""
    for start, gap in pairwise([0, *table.gaps]):
        yield from islice(answers, gap - start)
        yield "missing"
    yield from answers


def _size(file: str) -> int | None:
    return os.path.getsize(file) if file != "-" and os.path.isfile(file) else None


def _read(file: str, reading: Flags, as_doubles: bool) -> Coordinates:
    typed = file == "-" and os.isatty(0)
    with _terminal.progress("Reading", _size(file), wanted=not typed) as advance:
        table = read_coordinates(file, ReadOptions(**reading), advance)
    _terminal.show_notes(table.name, [*table.notes, *["it holds no points"] * (not len(table))])
    return table.rounded() if as_doubles else table


def _print(lines: Iterable[str]) -> None:
    text = "\n".join([*lines, ""])
    if not text.isascii():  # A label may hold what the output's encoding lacks.
        encoding = sys.stdout.encoding or "utf-8"
        text = text.encode(encoding, "backslashreplace").decode(encoding)
    sys.stdout.write(text)
    sys.stdout.flush()
