"""Families aimed at the shortcuts of a fast hull: caches, lazy work, filters and hashing."""

from fractions import Fraction
from functools import cache

from adversarial._model.numerals import Point
from adversarial.families._script import Script, family
from adversarial.families._structure import arc


def _cloud(script: Script, count: int, reach: int) -> list[Point]:
    """Distinct whole points in a square, a disk or a diamond."""
    region = _ball(reach, script.rng.choice((1, 2, 16)))
    return script.rng.sample(region, min(count, len(region)))


@cache
def _ball(reach: int, power: int) -> list[Point]:
    span = range(-reach, reach + 1)
    return [(x, y) for x in span for y in span if abs(x) ** power + abs(y) ** power <= reach**power]


@family
def stale_caches(script: Script) -> None:
    """A copy of the hull, its index or its area that outlives the update which made it wrong."""
    points = script.fit(_cloud(script, 40, 8) + _cloud(script, 6, 14))
    script.insert(*points[:40])
    for outsider in points[40:]:
        script.probe(10)
        vertex = script.rng.choice(script.vertices() or [outsider])
        for update, point in ((script.insert, outsider), (script.remove, vertex)):
            script.ask("area")
            update(point)
            script.ask("covers", point)
            script.ask("vertices")


@family
def put_off_updates(script: Script) -> None:
    """A log of pending updates that loses count when points come, go and return unobserved."""
    points = script.fit(_cloud(script, script.rng.choice((12, 60)), 9))
    script.insert(*points[::2])
    for burst in script.rng.sample((2, 3, 5, 17, 33, 70), 4):
        script.probe(4)
        restless = script.vertices() + script.rng.choices(points, k=6)
        for point in script.rng.choices(restless, k=burst):
            leaves = point in script.live and script.rng.random() < 0.8
            (script.remove if leaves else script.insert)(point)
    script.probe(6)


@family
def exposed_core(script: Script) -> None:
    """Points set aside as deep inside, and forgotten when the hull shrinks down to them."""
    dx, dy = script.rng.choice([(x, y) for x in range(-2, 3) for y in range(-2, 3) if x or y])
    cloud = sorted(_cloud(script, 70, 7), key=lambda point: point[0] * dx + point[1] * dy)
    points = script.fit(cloud)
    script.insert(*script.shuffled(points))
    script.probe(4)
    script.stepwise(script.remove, points[:48], stops=12)


@family
def rounded_diagonals(script: Script) -> None:
    """A bounding octagon that trusts x + y and y - x, where those sums are rounded."""
    far = min(2 ** (script.values.precision - 1), int(script.values.largest) // 2)
    start_x, start_y = (script.rng.choice((-1, 1)) * (2 * far - 8) for _ in range(2))
    points = script.fit((start_x + x, start_y + y) for x, y in _cloud(script, 90, 6))
    script.insert(*points[:50])
    for _ in range(3):
        for point in script.rng.sample(points, 20):
            script.ask("locate" if "locate" in script.profile.queries else "covers", point)
        script.remove(*script.vertices()[:3])


@family
def filter_edge(script: Script) -> None:
    """An error bound that is a little too small, or that forgets underflow and overflow."""
    # Neighbouring steps of a continued fraction have a cross product of 1, however long they are.
    steps = [(1, 0), (1, 1)]
    while steps[-1][0] < 2 ** (script.values.precision // 2 + 2):
        (ax, ay), (bx, by), times = steps[-2], steps[-1], script.rng.randint(1, 2)
        steps.append((ax + times * bx, ay + times * by))
    exponents = (0,) if script.values.integral else (0, -537, -540, -564, 484, 486)
    scale = Fraction(2) ** script.rng.choice(exponents)
    script.churn(
        (way * x * scale, way * y * scale)
        for x, y in [(0, 0), *steps[-6:]]
        for way in [script.rng.choice((-1, 1))]
    )


@family
def colliding_keys(script: Script) -> None:
    """A hash table that takes one point for another: swapped, negated, or alike in most bits."""
    step = 2 ** script.rng.choice((0, 16, 32, 61))
    values = [k * step for k in (-2, -1, 0, 1, 2, 3)]
    points = script.fit((x, y) for x in values for y in values)
    script.insert(*script.shuffled(points), *script.rng.sample(points, 4))
    for x, y in script.shuffled(points)[:24]:
        script.remove((x, y))
        script.ask("count", (y, x))
        script.ask("covers", (x, y))


@family
def crowded_slabs(script: Script) -> None:
    """A sort or an index by equal slabs of x, when nearly all points share one slab."""
    ratio = script.rng.choice((Fraction(5, 4), Fraction(3, 2)))
    xs = [round(8 * ratio**k) for k in range(36)]
    column = [(xs[0], y) for y in range(30)]
    way = script.rng.choice((-1, 1))
    points = script.fit((way * x, y) for x, y in [*((x, x * x) for x in xs), *column])
    script.insert(*script.shuffled(points))
    script.probe(12)
    script.stepwise(script.remove, script.shuffled(points)[:12], stops=3)


@family
def long_patches(script: Script) -> None:
    """A cached hull that is patched half way, when more vertices change than a patch allows."""
    count = script.rng.choice((31, 32, 33, 63, 64, 65, 66)) + 2
    way = script.rng.choice((-1, 1))
    spike, *points = script.fit((x, way * y) for x, y in [(0, 2 * count**2), *arc(count)])
    script.insert(points[0], points[-1])
    script.ask("vertices")
    script.insert(*script.shuffled(points[1:-1]))
    for update in (script.insert, script.remove):
        script.probe(2)
        script.ask("vertices")
        update(spike)
    script.probe(4)
