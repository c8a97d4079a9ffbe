"""The traces that one planned case is sent as: itself, and its affine images."""

from collections.abc import Sequence
from random import Random

from adversarial._judge.plan import Plan
from adversarial._model.numerals import Point, is_small_integer, magnitude
from adversarial._model.operations import AFFINE, Operation
from adversarial._model.profile import Profile
from adversarial._search.affine import IDENTITY, SYMMETRIES, Affine, exact_maps, lattice_maps
from adversarial._search.template import Image, Template

# Long numbers are slow to write, and a symmetry rounds them much as the original does.
_INEXACT_IMAGES = 2


def images_of(plan: Plan, count: int, rng: Random) -> list[Image]:
    """At most `count` traces. The first is the plan itself."""
    profile, values = plan.profile, plan.profile.values
    own = Template(plan.steps, profile)
    if count == 1:
        return [Image(own)]
    steps = [step for step in plan.steps if step.name in AFFINE]
    shared = own
    if not own.is_whole and all(_is_small(s.points) for s in steps if not s.is_query):
        shared = Template(_on_whole_points(steps), profile)
    elif len(steps) < len(plan.steps):
        shared = Template(steps, profile)
    coordinates = [0, *(value for point in shared.points + shared.directions for value in point)]
    if not shared.answers or -min(coordinates) > values.largest:  # -2^31 has no mirror image
        return [Image(own)]
    if shared.is_whole:
        reach = int(max(1, max(coordinates), -min(coordinates)))
        maps = list(lattice_maps(count - 1, reach, values, rng))
    else:
        sizes = list(map(magnitude, coordinates))
        maps = exact_maps(min(count - 1, _INEXACT_IMAGES), sizes, values, rng)
    _, *distinct = dict.fromkeys([IDENTITY, *(affine.fitted_to(profile) for affine in maps)])
    lawful = (affine for affine in distinct if _keeps_to(profile, affine, shared.points))
    return [Image(own), *(Image(shared, affine) for affine in lawful)]


def _keeps_to(profile: Profile, affine: Affine, points: Sequence[Point]) -> bool:
    """A tolerance holds only under a map that keeps distances.

    Which hulls seem flat within it is judged from a sample of vertices, which any map may change.
    """
    if profile.tolerance and not (profile.flat and affine._replace(e=0, f=0) in SYMMETRIES):
        return False
    smallest = profile.values.smallest
    return not smallest or not any(
        0 < magnitude(value) < smallest for point in affine.points(points) for value in point
    )


def _is_small(points: Sequence[Point]) -> bool:
    return all(is_small_integer(x) and is_small_integer(y) for x, y in points)


def _on_whole_points(steps: Sequence[Operation]) -> list[Operation]:
    """The steps in `int`s, less the queries that are off the lattice."""
    known: dict[Point, Point] = {}

    def whole(points: Sequence[Point]) -> tuple[Point, ...]:
        return tuple(known.get(p) or known.setdefault(p, (int(p[0]), int(p[1]))) for p in points)

    return [
        Operation(name, whole(points), whole(expected) if isinstance(expected, tuple) else expected)
        for name, points, expected in steps
        if _is_small(points)
    ]
