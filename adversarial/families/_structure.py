"""Families that work the data structure: its thresholds, and the orders that unbalance it."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

from adversarial._model.numerals import Number, Point
from adversarial.families._script import Script, family, long_family


def arc(count: int) -> list[Point]:
    """Whole points on a parabola, left to right: each is a vertex of the upper hull."""
    return [(x, -x * x) for x in range(-(count // 2), count - count // 2)]


def outside_in(points: Sequence[Point]) -> list[Point]:
    return [points[-1 - index // 2 if index % 2 else index // 2] for index in range(len(points))]


def _lens(script: Script, count: int) -> list[Point]:
    """Distinct x; up to 300 points lie on an upper or a lower arc, and the rest between them."""
    top = (count // 2 + 1) ** 2
    # A large lens may have all of them on one arc, for faults that need one long chain.
    ways = script.rng.choice(((-1, 1), (1,), (-1,))) if count > 300 else (-1, 1)
    points = []
    for x, y in arc(count):
        height = int(top + y)
        on_rim = script.rng.randrange(count) < 300
        reach = script.rng.choice(ways) * height
        points.append((x, reach if on_rim else script.rng.randint(-height, height)))
    return script.fit(points)


def _mean(values: Sequence[Number]) -> Fraction:
    return sum((Fraction(value) for value in values), Fraction()) / len(values)


def _is_threshold(size: int) -> bool:
    """Next to a power of two, or to a multiple of 33 or 1,025 by one: where buckets merge."""
    bases = (size - 1, size, size + 1, *(size // b for b in (33, 1025) if size % b == 0))
    return any(base > 0 and base & (base - 1) == 0 for base in bases)


def _cross_thresholds(script: Script, count: int, first_to_go: str) -> None:
    points = script.shuffled(_lens(script, count))
    for size, point in enumerate(points, 1):
        script.insert(point)
        if _is_threshold(size):
            script.probe(4)
    # Newest first drains every bucket in turn; oldest first drains the largest under full ones.
    ages = sorted(script.rng.sample(range(count), count), key=int.bit_length)
    newest = [points[-1 - age] for age in ages]
    for point in {"newest": newest, "oldest": points, "any": script.shuffled(points)}[first_to_go]:
        script.remove(point)
        if _is_threshold(len(script.live)):
            script.probe(4)
            script.insert(point)
            script.probe(1)
            script.remove(point)


def _in_order(script: Script, count: int, order: str) -> None:
    points = _lens(script, count)
    orders = {"sorted": points, "reversed": points[::-1], "outside-in": outside_in(points)}
    stops = 16 if count < 100 else 5
    script.stepwise(script.insert, orders[order], stops)
    script.stepwise(script.remove, script.rng.choice([*orders.values()]), stops)


@family
def small_thresholds(script: Script) -> None:
    """Points lost in a merge, as sizes cross each small bucket's limits up and down."""
    count = script.rng.choice((22, 70, 94, 140))
    _cross_thresholds(script, count, script.rng.choice(("newest", "oldest", "any")))


@long_family
def large_thresholds(script: Script) -> None:
    """Points lost in a merge or past a fixed capacity, at sizes of up to several thousand."""
    every_bucket_full = 127 * 33
    _cross_thresholds(script, every_bucket_full + script.rng.randrange(33), "newest")


@family
def between_buckets(script: Script) -> None:
    """A point outside every bucket, yet inside the hull: each bucket gets a cluster of its own."""
    first = script.rng.choice((2, 4, 32)) + 1
    centres = script.shuffled([(0, 0), (900, 100), (400, 800), (-300, 500)])
    points = [
        (x + offset, y + script.rng.randint(0, 40))
        for (x, y), count in zip(centres, (4 * first, 2 * first, first, 1), strict=True)
        for offset in script.rng.sample(range(140), count)
    ]
    points = script.fit(points)
    script.insert(*points)
    clusters = [points[a * first : b * first] for a, b in pairwise((0, 4, 6, 7, 8))]
    for _ in range(4):
        script.probe(8)
        for count in (2, 2, 3, 3):
            xs, ys = zip(*map(script.rng.choice, script.rng.sample(clusters, count)), strict=True)
            script.ask("locate", (_mean(xs), _mean(ys)))
        if script.live:
            script.remove(script.rng.choice(script.vertices()))


@family
def short_orders(script: Script) -> None:
    """Rotations and repairs at a tree's ends, under sorted, reversed and outside-in updates."""
    order = script.rng.choice(("sorted", "reversed", "outside-in"))
    _in_order(script, script.rng.randint(8, 40), order)


@family
def hidden_arc(script: Script) -> None:
    """A repair that stops early, when one deletion uncovers a whole arc."""
    points = arc(script.rng.randint(6, 24))
    spikes = [(x, script.rng.randint(50, 400)) for x, _ in script.rng.sample(points, 3)]
    way = script.rng.choice((-1, 1))
    fitted = script.fit(
        [(2 * x + 1, way * y) for x, y in spikes] + [(2 * x, way * y) for x, y in points]
    )
    script.insert(*script.shuffled(fitted))
    script.stepwise(script.remove, fitted[:3] + script.shuffled(fitted[3:]))


@family
def skyline(script: Script) -> None:
    """A repair that overshoots the bridge, when points are uncovered on both of its sides."""
    rng, way = script.rng, script.rng.choice((-1, 1))
    tops = {centre: rng.randint(0, 30) for centre in (-21, -7, 7, 21)}
    humps = [(2 * (centre + x), top + y) for centre, top in tops.items() for x, y in arc(11)]
    spikes = [(2 * centre + rng.choice((-3, -1, 1, 3)), rng.randint(200, 900)) for centre in tops]
    points = script.fit((x, way * y) for x, y in script.shuffled(spikes) + humps)
    script.insert(*script.shuffled(points))
    for point in points[:4] + sorted(points[4:], key=lambda point: -way * point[1])[:8]:
        script.remove(point)
        script.ask("vertices")
        script.probe(2)


@long_family
def sorted_order(script: Script) -> None:
    """Trees that degenerate into lists, and recursion that follows them down."""
    _in_order(script, 2200, "sorted")


@long_family
def reversed_order(script: Script) -> None:
    """The mirror image of the faults of sorted order."""
    _in_order(script, 1300, "reversed")


@long_family
def outside_in_order(script: Script) -> None:
    """Double rotations, and bridges that move at every update."""
    _in_order(script, 1300, "outside-in")
