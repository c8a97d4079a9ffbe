"""Sweep the ratio of updates to each kind of query: `python -m tests.measure.sweep`.

It rewrites reports/sweep.md and its picture. It uses CPU time, so the machine need not be idle.
"""

import argparse
import gc
from itertools import pairwise
from pathlib import Path
from time import thread_time

import numpy as np
from matplotlib.figure import Figure

from adversarial._shapes import circle
from fdh import FastHull

ROOT = Path(__file__).parents[2]
RATIOS = [
    1,
    2,
    3,
    4,
    6,
    8,
    9,
    12,
    16,
    24,
    32,
    33,
    48,
    64,
    65,
    96,
    128,
    192,
    256,
    384,
    512,
    750,
    1000,
]
BESIDE = FastHull([(710, 710), (900, 700), (700, 900)])
QUERIES = {
    "covers": lambda hull: hull.covers((700.0, 700.0)),
    "extreme": lambda hull: hull.extreme((1.0, 2.0)),
    "tangents": lambda hull: hull.tangents((900.0, 900.0)),
    "line_intersection": lambda hull: hull.line_intersection((0.0, 1.0), (2.0, 5.0)),
    "distance": lambda hull: hull.distance((900.0, 900.0)),
    "intersects": lambda hull: hull.intersects(BESIDE),
    "lower_at": lambda hull: hull.lower_at(300.0),
    "area": FastHull.area,
    "perimeter": FastHull.perimeter,
}
# Each line of the plot: its query, and whether `covers` follows each update too.
LINES = {name: (query, False) for name, query in QUERIES.items()}
LINES |= {f"{name}, covers between": (QUERIES[name], True) for name in ("area", "perimeter")}
UPDATES, TURNS = 1000, 5
PAGE = """\
# The ratio of updates to queries

`python -m tests.measure.sweep` writes this page. A `FastHull` holds points of a circle, so every
update changes a vertex. Insertions and removals alternate, by single calls from Python, and a query
follows every 1 to 1,000 of them. "Covers between" also asks `covers` after each update.

A figure is the CPU time for each call, Python's own included: the least of {turns} turns of about
{updates:,} updates. The turns of all ratios and both sizes are interleaved. Taking the least leaves
out the rebuild that comes once in about as many updates as there are points. The queries that list
or walk round the hull are linear in it at every ratio, and are not shown.

![The cost of a call at each ratio](sweep.png)

The targets are that no step to the next ratio costs over twice as much, and that ten times the
points cost at most three times as much.

| Query | ns a call at ratios 1 / 32 / 1,000, with {large:,} points | Steepest step, up or down | Most times the cost with {small:,} points |
| --- | --: | --: | --: |
{rows}
"""  # noqa: E501


class Window:
    """A hull whose oldest point gives way to a new one."""

    def __init__(self, size):
        points = circle(np.random.default_rng(0), size + UPDATES)
        self.hull, self.size, self.step = FastHull(points[:size]), size, 0
        self.points = list(map(tuple, points.tolist()))

    def cost(self, query, covers_between, ratio):
        hull, rounds, calls = self.hull, max(1, UPDATES // ratio), []
        for count in range(1, rounds * ratio + 1):
            oldest, is_removal = divmod(self.step, 2)
            point = self.points[(oldest + (0 if is_removal else self.size)) % len(self.points)]
            calls.append((hull.remove if is_removal else hull.insert, point))
            calls += [(hull.covers, point)] * covers_between + [(query, hull)] * (
                count % ratio == 0
            )
            self.step += 1
        query(hull)
        start = thread_time()
        for call, argument in calls:
            call(argument)
        return (thread_time() - start) / len(calls) * 1e9


def sweep(line, sizes):
    """For each size, the cost at each ratio."""
    windows = [Window(size) for size in sizes]
    turns = [[[w.cost(*line, ratio) for ratio in RATIOS] for w in windows] for _ in range(TURNS)]
    return np.min(turns, axis=0)


def table_row(name, small, large):
    shown = " / ".join(f"{large[RATIOS.index(ratio)]:,.0f}" for ratio in (1, 32, 1000))
    step = max(max(a / b, b / a) for costs in (small, large) for a, b in pairwise(costs))
    return f"| {name} | {shown} | {step:.2f} | {max(large / small):.2f} |"


def draw(costs, sizes, path):
    figure = Figure(figsize=(11, 4.2), layout="constrained")
    for at, axes in enumerate(figure.subplots(1, 2, sharey=True)):
        for name, by_size in costs.items():
            axes.loglog(RATIOS, by_size[at], marker=".", label=name)
        axes.set(title=f"{sizes[at]:,} points", xlabel="updates for each query")
    figure.axes[0].set(ylabel="ns a call", ylim=(100, None))
    figure.legend(*axes.get_legend_handles_labels(), loc="outside right center")
    figure.savefig(path, dpi=90)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=200_000)
    parser.add_argument("--out", type=Path, default=ROOT / "reports")
    options = parser.parse_args()
    gc.disable()  # as timeit does
    small, large = sizes = options.size // 10, options.size
    costs = {name: sweep(line, sizes) for name, line in LINES.items()}
    draw(costs, sizes, options.out / "sweep.png")
    rows = "\n".join(table_row(name, *by_size) for name, by_size in costs.items())
    page = PAGE.format(turns=TURNS, updates=UPDATES, small=small, large=large, rows=rows)
    (options.out / "sweep.md").write_text(page, "utf-8")


if __name__ == "__main__":
    main()
