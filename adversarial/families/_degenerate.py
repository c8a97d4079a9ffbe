"""Families that break general position."""

from adversarial._model.numerals import Point
from adversarial.families._script import Script, family


def grid_points(script: Script, count: int, width: int, height: int) -> list[Point]:
    return [(script.rng.randrange(width), script.rng.randrange(height)) for _ in range(count)]


def any_slope(script: Script) -> tuple[int, int]:
    return script.rng.choice([(dx, dy) for dx in range(4) for dy in range(-3, 4) if dx or dy > 0])


@family
def small_grid(script: Script) -> None:
    """Any mishandled tie: on a tiny grid ties are the rule, and every grid point is queried."""
    side = script.rng.randint(3, 8)
    points = script.fit(grid_points(script, script.rng.randint(3, 9), side, side))
    grid = script.fit([(x, y) for x in range(side) for y in range(side)])
    script.insert(*points)
    for doomed in script.shuffled(points)[:2]:
        script.probe()
        for point in grid:
            script.ask("covers", point)
        script.remove(doomed)


@family
def general_position(script: Script) -> None:
    """Faults that need no tie at all, which the failures on ties would hide."""
    count = script.rng.randint(4, 14)
    xs, ys = (script.rng.sample(range(-60, 60), count) for _ in range(2))
    script.churn(zip(xs, ys, strict=True))


@family
def shared_x(script: Script) -> None:
    """Trees keyed on x alone, and vertical edges at the far left and right."""
    script.churn(grid_points(script, 12, script.rng.randint(2, 4), 20))


@family
def shared_y(script: Script) -> None:
    """Horizontal edges, and ray casts that pass through a vertex."""
    script.churn(grid_points(script, 12, 20, script.rng.randint(2, 4)))


@family
def copies(script: Script) -> None:
    """A vertex that vanishes with its first copy, or outlives its last."""
    script.churn(script.rng.choices(grid_points(script, 5, 9, 9), k=14))


@family
def tall_columns(script: Script) -> None:
    """A column whose next point is not promoted when its top, middle or bottom goes."""
    xs = script.rng.sample(range(9), script.rng.randint(1, 3))
    points = script.fit((x, y) for x in xs for y in script.rng.sample(range(-20, 20), 6))
    script.insert(*script.shuffled(points))
    while script.live:
        x = script.rng.choice(script.live)[0]
        column = sorted(point for point in script.live if point[0] == x)
        script.remove(column[script.rng.choice((0, len(column) // 2, -1))])
        script.probe()


@family
def collinear_runs(script: Script) -> None:
    """Points on an edge taken for vertices, or lost when the edge's end goes, at every slope."""
    points = grid_points(script, script.rng.randint(0, 2), 12, 12)
    for x, y in grid_points(script, script.rng.randint(1, 3), 6, 6):
        dx, dy = any_slope(script)
        points += [(x + step * dx, y + step * dy) for step in script.rng.sample(range(-4, 5), 5)]
    script.churn(points)


@family
def collapse_and_regrow(script: Script) -> None:
    """State left over when a hull falls to a segment, a point and nothing, or is cleared."""
    for _ in range(3):
        dx, dy = any_slope(script)
        run = [(step * dx, step * dy) for step in script.rng.sample(range(-3, 4), 3)]
        points = script.fit(run + grid_points(script, 2, 9, 9))
        script.stepwise(script.insert, points)
        if script.rng.random() < 0.3:
            script.clear()
            script.probe()
        else:
            script.stepwise(script.remove, points[::-1])
