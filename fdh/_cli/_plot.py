"""The pictures of the `fdh` command. Matplotlib loads only when one is drawn."""

import math
import sys
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from fdh._cli._formats import label_parts
from fdh._core.axis_names import shown
from fdh._core.location import Location
from fdh._core.numbers import Point
from fdh._core.polygon import vertices_of
from fdh._pointfiles import Label

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Doubles = NDArray[np.float64]

_BLUE, _ORANGE, _GREY, _GREEN = "#2a6fb0", "#d55e00", "#777777", "#009e73"
_LOCATION_STYLES = {
    Location.INSIDE: (_GREEN, "o"),
    Location.OUTSIDE: (_GREY, "X"),
    Location.BOUNDARY: (_ORANGE, "D"),
}
_MAX_VECTOR_MARKS = 5000
_MAX_OUTLINED_LAYERS = 30
_MAX_SPANS = 2000
_GROUP_COLOURS = 10
_BREAK = (math.nan, math.nan)  # Parts one outline from the next.


def draw_hull(
    path: Path, points: Doubles, vertices: Sequence[Point], is_chain: bool = False
) -> None:
    plane = _Plane(f"Convex hull of {len(points):,} points", points)
    plane.mark(points, _GREY, label="points")
    plane.outline([*vertices, *[_BREAK] * is_chain], _BLUE, filled=not is_chain)
    plane.mark(_array(vertices), _BLUE, label=f"vertices: {len(vertices):,}")
    plane.save(path)


def draw_groups(
    path: Path,
    points: Doubles,
    labels: Sequence[Label],
    hulls: Mapping[Label, Sequence[Point]],
    is_chain: bool = False,
) -> None:
    plane = _Plane(f"Convex hulls of {len(points):,} points in {len(hulls):,} groups", points)
    number_of = {label: number for number, label in enumerate(hulls)}
    colours = np.array([number_of[label] % _GROUP_COLOURS for label in labels])
    names = list(hulls) if len(hulls) <= _GROUP_COLOURS else [None] * _GROUP_COLOURS
    for colour, name in enumerate(names):
        # Matplotlib would take text between dollar signs for a formula.
        parts = () if name is None else label_parts(name)
        legend = ", ".join(map(shown, parts)).replace("$", r"\$")
        plane.mark(points[colours == colour], f"C{colour}", label=legend)
        drawn = [*hulls.values()][colour::_GROUP_COLOURS]
        outlines = [[*hull, _BREAK if is_chain else hull[0], _BREAK] for hull in drawn]
        plane.outline(list(chain.from_iterable(outlines)), f"C{colour}")
    plane.save(path)


def draw_locations(
    path: Path, vertices: Sequence[Point], queries: Doubles, answers: NDArray[np.int8]
) -> None:
    plane = _Plane(f"{len(queries):,} queries against the hull", _array(vertices), queries)
    plane.outline(vertices, _BLUE, filled=True)
    for location, (colour, marker) in _LOCATION_STYLES.items():
        found = queries[answers == location]
        plane.mark(found, colour, marker, f"{location.name.lower()}: {len(found):,}")
    plane.save(path)


def draw_layers(path: Path, points: Doubles, layers: NDArray[np.int64]) -> None:
    from matplotlib.cm import ScalarMappable
    from matplotlib.colors import Normalize
    from matplotlib.ticker import MaxNLocator

    depth = int(layers.max(initial=0))
    step = max(1, math.ceil(depth / _MAX_OUTLINED_LAYERS))
    title = f"Convex layers of {len(points):,} points, {depth:,} deep"
    plane = _Plane(title + (f" (one in {step} outlined)" if step > 1 else ""), points)
    colours = ScalarMappable(Normalize(0.5, max(depth, 1) + 0.5), "viridis")
    plane.mark(points, colours.to_rgba(layers))
    for layer in range(1, depth + 1, step):
        vertices = vertices_of(map(tuple, points[layers == layer].tolist()))
        # Among many points, an outline in their own colour would not show.
        plane.outline(vertices, _ORANGE if step > 1 else colours.to_rgba(np.array([layer]))[0])
    ticks = MaxNLocator(integer=True, min_n_ticks=1)
    plane.figure.colorbar(colours, ax=plane.axes, label="layer", ticks=ticks)
    plane.save(path)


class WindowHistory:
    """The range of the area and of the vertex count over equal spans of rows, in bounded memory."""

    def __init__(self) -> None:
        self.rows = 0
        self.span = 1
        self.ranges: list[list[float]] = []  # least and most area, least and most vertices

    def add(self, area: Fraction, count: int) -> None:
        size = float(min(area, Fraction(sys.float_info.max) / 4))
        if self.rows == _MAX_SPANS * self.span:
            pairs = zip(self.ranges[0::2], self.ranges[1::2], strict=True)
            self.ranges, self.span = [_united(*pair) for pair in pairs], 2 * self.span
        latest: list[float] = [size, size, count, count]
        self.ranges.append(_united(self.ranges.pop(), latest) if self.rows % self.span else latest)
        self.rows += 1


def _united(a: list[float], b: list[float]) -> list[float]:
    return [min(a[0], b[0]), max(a[1], b[1]), min(a[2], b[2]), max(a[3], b[3])]


def draw_window(path: Path, history: WindowHistory, size: int) -> None:
    from matplotlib.ticker import MaxNLocator

    figure = _figure()
    figure.suptitle(f"The hull of the last {size:,} points")
    panels = figure.subplots(2, sharex=True)
    ranges = np.array(history.ranges).reshape(-1, 4)
    rows = np.repeat(np.arange(len(ranges)) * history.span + 1, 2)
    for axes, values, label in zip(panels, np.hsplit(ranges, 2), ("area", "vertices"), strict=True):
        axes.plot(rows, values.ravel(), color=_BLUE, linewidth=1, drawstyle="steps-mid")
        axes.set_ylabel(label)
        axes.set_ylim(bottom=0)
        axes.grid(alpha=0.3)
    panels[1].set_xlabel("row")
    for axis in (panels[1].xaxis, panels[1].yaxis):
        axis.set_major_locator(MaxNLocator("auto", integer=True))
    figure.savefig(path)


def _figure() -> "Figure":
    from matplotlib.figure import Figure

    return Figure(figsize=(7, 6), dpi=130, layout="constrained")


def _array(vertices: Sequence[Point]) -> Doubles:
    return np.array(vertices, dtype=np.float64).reshape(-1, 2)


class _Plane:
    """One pair of axes for points and outlines."""

    def __init__(self, title: str, *contents: Doubles) -> None:
        self.figure = _figure()
        self.axes = self.figure.subplots()
        self.axes.set_title(title)
        everything = np.concatenate(contents)
        # Matplotlib's own arithmetic overflows or underflows long before doubles do.
        extents = np.abs(everything).max(axis=0, initial=0).tolist()
        powers = [max(round(math.log10(extent or 1)), -300) for extent in extents]
        powers = [power if abs(power) > 20 else 0 for power in powers]
        self._units = np.array([10.0**power for power in powers])
        x, y = (f"{name} / 1e{p}" if p else name for name, p in zip("xy", powers, strict=True))
        self.axes.set(xlabel=x, ylabel=y)
        if len(everything) and powers[0] == powers[1]:
            width, height = np.ptp(everything / self._units, axis=0)
            if width < 10 * height and height < 10 * width:
                self.axes.set_aspect("equal", adjustable="datalim")

    def mark(self, points: Doubles, colour: Any, marker: str = "o", label: str = "") -> None:
        xs, ys = (points / self._units).T
        self.axes.scatter(
            xs,
            ys,
            s=float(np.clip(8000 / max(len(points), 1), 1, 28)),
            color=colour,
            marker=marker,
            linewidths=0,
            label=label,
            rasterized=len(points) > _MAX_VECTOR_MARKS,
            zorder=2,
        )

    def outline(self, vertices: Sequence[Point], colour: Any, filled: bool = False) -> None:
        xs, ys = (_array([*vertices, *vertices[:1]]) / self._units).T
        self.axes.plot(xs, ys, color=colour, linewidth=1.2, zorder=3)
        if filled:
            self.axes.fill(xs, ys, color=colour, alpha=0.1, zorder=1)

    def save(self, path: Path) -> None:
        if self.axes.get_legend_handles_labels()[1]:
            legend = self.figure.legend(loc="outside lower center", ncols=3, frameon=False)
            for handle in legend.legend_handles:
                handle.set_sizes([28])  # type: ignore[union-attr]
        self.figure.savefig(path)
