"""Random walks of updates on small grids, where ties are the rule. Most of a search is these.

Each walk switches some features off at random: copies, removals, shared coordinates, frequent
queries ("swarm testing", Groce et al., 2012). A fault that one feature masks then shows in the
walks without it. The walks write to the planner directly, since their cost sets the audit's rate.
"""

from collections.abc import Sequence
from functools import cache
from math import cos, isqrt, sin, tau

from adversarial._model.number_types import Numbers
from adversarial._model.numerals import Point
from adversarial._model.operations import ENVELOPE_QUERIES
from adversarial.families._aim import Aim
from adversarial.families._script import Script, family

_AIMED_SHARE = 0.12  # of the updates, for a subject whose only queries are the plain ones
_PLAIN_QUERIES = ("vertices", "covers")


@cache
def _grid(width: int, height: int, margin: int = 0) -> list[Point]:
    return [(x, y) for x in range(-margin, width + margin) for y in range(-margin, height + margin)]


@cache
def _rim(radius: int) -> list[Point]:
    """The whole points within a step of a circle."""
    around = _grid(2 * radius + 1, 2 * radius + 1)
    return [
        (x, y)
        for x, y in around
        if radius - 1 <= isqrt(int((x - radius) ** 2 + (y - radius) ** 2)) <= radius
    ]


def _as_lines(script: Script, cells: Sequence[Point], reach: int) -> list[Point]:
    """The cells round the origin, and half the time with every breakpoint moved far along x.

    Affine images do as much for the other queries, but they cannot carry an envelope's values.
    """
    rng, middle = script.rng, reach // 2
    room = min(script.values.whole_limit, 2**80) // reach - 1
    far = rng.randint(-room, room) >> rng.choice((0, rng.randint(0, room.bit_length())))
    shift = far if rng.random() < 0.5 else 0
    return [(k - middle, m - middle - shift * (k - middle)) for k, m in cells]


def _walk(script: Script, cells: Sequence[Point], targets: Sequence[Point], length: int) -> None:
    """Insert `cells` and remove them at random, asking for the vertices and about a target."""
    rng, planner, profile = script.rng, script._planner, script.profile
    reach = int(max(targets[-1])) + 2
    values = Numbers("int32", reach)
    if reach > profile.values.whole_limit:
        fitted = script.fit([*cells, *targets])
        cells, targets, values = fitted[: len(cells)], fitted[len(cells) :], profile.values
    hull, live, random = planner.hull, script.live, rng.random
    takes_copies = profile.duplicates != "forbidden" and random() < 0.7
    counts_copies = profile.duplicates == "multiset"
    removal_rates = rng.choice(((0.35, 0.35), (0.35, 0.35), (0.2, 0.2), (0.1, 0.7), (0.0, 0.9)))
    vertex_rate = rng.choice((0.0, 0.5))
    asking_rate = 1.0 if random() < 0.9 else 0.2
    point_query = rng.choice(("covers", "locate"))  # either stands in for the other
    others = len(set(profile.queries).difference(_PLAIN_QUERIES, ["locate"]))
    aimed_share = 3 * _AIMED_SHARE if others else _AIMED_SHARE
    if others == len(profile.queries):
        aimed_share = 1.0
    reset_at = rng.randrange(length) if random() < 0.1 else None
    removed = None
    cells = rng.choices(cells, k=length)
    if ENVELOPE_QUERIES.intersection(profile.queries) and values is not profile.values:
        cells, values = _as_lines(script, cells, reach), profile.values
    draws = zip(cells, rng.choices(targets, k=length), strict=True)
    for index, (cell, target) in enumerate(draws):
        if index == reset_at:
            script.clear()
            hull, live = planner.hull, script.live
        elif live and random() < removal_rates[2 * index > length]:
            pool = hull.vertices() if random() < vertex_rate else live
            removed = pool[int(random() * len(pool))]
            planner.remove(removed)
            if removed in live:
                live.remove(removed)
        elif takes_copies or not hull.count(cell):
            if counts_copies or not hull.count(cell):
                live.append(cell)
            planner.insert(cell)
        else:
            continue
        if random() < asking_rate:
            planner.ask("vertices")
            planner.ask(point_query, (target,))
            if random() < aimed_share and profile.queries:
                aim = Aim(hull.vertices(), live, removed, values, rng, profile.side)
                for query in aim.queries(profile.queries, 2):
                    planner.ask(query.name, query.points)


@family
def tiny_walk(script: Script) -> None:
    """Any mishandled tie among a few points, on grids of side 2 to 5."""
    width, height = script.rng.choices((2, 3, 3, 4, 4, 5, 5), k=2)
    _walk(script, _grid(width, height), _grid(width, height, 1), 36)


@family
def grid_walk(script: Script) -> None:
    """Rare ties among a dozen or two points, on grids of side 5 to 20."""
    rng = script.rng
    width = rng.choice((5, 6, 8, 8, 12, 20))
    height = rng.choice((width, width, 5, 8))
    _walk(script, _grid(width, height), _grid(width, height, 1), 48)


@family
def rim_walk(script: Script) -> None:
    """Ties in the search for a bridge, among points that are nearly all on the boundary."""
    radius = script.rng.choice((2, 3, 4, 5, 7, 10))
    _walk(script, _rim(radius), _grid(2 * radius + 1, 2 * radius + 1, 1), 48)


@family
def tieless_walk(script: Script) -> None:
    """Faults that need no tie, on points with no shared coordinate and few on one line."""
    rng, count = script.rng, script.rng.choice((6, 12, 24))
    if rng.random() < 0.5:
        cells = list(zip(rng.sample(range(60), count), rng.sample(range(60), count), strict=True))
    else:
        angles = [tau * (step + rng.random()) / count for step in range(count)]
        cells = [(round(29 + 29 * cos(angle)), round(29 + 29 * sin(angle))) for angle in angles]
    _walk(script, cells, _grid(60, 60), 40)


@family
def long_walk(script: Script) -> None:
    """Ties that meet a threshold of size, on up to a few hundred points."""
    rng = script.rng
    side = rng.choice((7, 13, 21, 41))
    cells = _rim(side // 2) if rng.random() < 0.3 else _grid(side, side)
    _walk(script, cells, _grid(side, side, 1), rng.choice((90, 90, 160, 320)))


# In the order in which a search takes them, again and again.
WALKS = (
    *(tiny_walk, grid_walk, rim_walk, grid_walk, tiny_walk, tieless_walk),
    *(grid_walk, rim_walk, tiny_walk, grid_walk, rim_walk, long_walk),
)
