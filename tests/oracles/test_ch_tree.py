import math
from fractions import Fraction
from itertools import pairwise, permutations, product
from random import Random

import pytest

from adversarial._judge.plan import make_plan
from adversarial._model.profile import EVERY_OPERATION, Profile
from adversarial.families import FAMILIES
from oracles import CHTreeHull, GrahamHull, SemiStaticHull
from oracles._bridges import LOWER, UPPER, Bridge, Leaf
from oracles._chains import chains_of, point_of

SHORT_FAMILIES = [name for name, family in FAMILIES.items() if not family.long]


def checked_points(node):
    """The points under `node`, once its balance and both bridges agree with a fresh scan."""
    if isinstance(node, Leaf):
        return [node.point]
    left, right = checked_points(node.left), checked_points(node.right)
    assert left[-1] < right[0]
    assert node.last.point == right[-1]
    assert abs(node.left.height - node.right.height) <= 1
    assert node.height == 1 + max(node.left.height, node.right.height)
    scanned = chains_of(left + right)
    for half, chain in ((UPPER, scanned.upper), (LOWER, scanned.lower)):
        spanning = [(a, b) for a, b in pairwise(map(point_of, chain)) if a <= left[-1] < b]
        assert spanning == [(node.bridges[half].start.point, node.bridges[half].end.point)]
    return left + right


def assert_sound(hull):
    assert (checked_points(hull._root) if len(hull) else []) == sorted(set(hull))


def test_an_empty_hull():
    hull = CHTreeHull()
    assert (hull.vertices(), hull.locate((0, 0)), hull.tangents((0, 0))) == ([], -1, None)
    with pytest.raises(ValueError, match="empty"):
        hull.extreme((1, 0))


def test_a_zero_direction_is_refused():
    with pytest.raises(ValueError, match="direction"):
        CHTreeHull([(1, 2)]).extreme((0, 0.0))


def test_equal_values_of_unlike_types_are_one_point():
    hull = CHTreeHull([(0, 0.5), (-0.0, Fraction(1, 2)), (1, 1)])
    hull.remove((0.0, 0.5))
    assert hull.vertices() == [(0, 0.5), (1, 1)]
    hull.remove((Fraction(0), 0.5))
    assert hull.vertices() == [(1, 1)]


@pytest.mark.parametrize("step", [(1, 0), (0, 1), (2, -3)])
def test_every_order_of_a_collinear_run(step):
    for order in permutations([(k * step[0], k * step[1]) for k in range(5)]):
        hull = CHTreeHull(order)
        for index, point in enumerate(order):
            assert hull.vertices() == sorted({min(order[index:]), max(order[index:])})
            hull.remove(point)


@pytest.mark.parametrize(("width", "height"), [(1, 9), (9, 1), (2, 12), (3, 3), (5, 5), (12, 12)])
def test_churn_on_a_grid_keeps_every_bridge_and_answer(width, height, is_long):
    rng = Random(f"{width} {height}")
    around = list(product(range(-2, 2 * width + 1), range(-2, 2 * height + 1)))
    hull, scan = CHTreeHull(), GrahamHull()
    for step in range(6000 if is_long else 160):
        if len(hull) and rng.random() < (0.25, 0.75)[step // 80 % 2]:
            update, point = "remove", rng.choice(list(hull))
        else:
            update, point = "insert", (2 * rng.randrange(width), 2 * rng.randrange(height))
        getattr(hull, update)(point)
        getattr(scan, update)(point)
        assert hull.vertices() == scan.vertices()
        for query in rng.sample(around, 2):
            assert hull.locate(query) == scan.locate(query)
            assert hull.tangents(query) == scan.tangents(query)
        direction = rng.choice([d for d in product(range(-2, 3), repeat=2) if any(d)])
        assert not len(hull) or hull.extreme(direction) == scan.extreme(direction)
        assert_sound(hull)


@pytest.mark.differential
@pytest.mark.parametrize("numbers", ["exact", "float64"])
@pytest.mark.parametrize("name", SHORT_FAMILIES)
@pytest.mark.no_cover
def test_every_family_gets_the_answers_of_a_scan(name, numbers, is_long):
    profile = Profile("oracle", EVERY_OPERATION, numbers=numbers)
    for seed in range(30 if is_long else 1):
        operations = FAMILIES[name].operations(profile, seed)
        by_tree, by_scan = (make_plan(operations, profile, o) for o in (CHTreeHull, SemiStaticHull))
        assert by_tree.steps == by_scan.steps


@pytest.mark.parametrize("order", ["sorted", "reversed", "shuffled"])
def test_work_on_a_dense_hull_is_polylogarithmic(order, monkeypatch):
    size, tests = 512, []
    excess = Bridge.excess
    monkeypatch.setattr(Bridge, "excess", lambda *pair: tests.append(1) or excess(*pair))
    points = [(x, -x * x) for x in range(size)][:: -1 if order == "reversed" else 1]
    if order == "shuffled":
        Random(0).shuffle(points)
    hull, most = CHTreeHull(), 0
    for update, point in product((hull.insert, hull.remove), points):
        tests.clear()
        update(point)
        most = max(most, len(tests))
        assert not len(hull) or hull._root.height <= 1.45 * math.log2(len(hull) + 1)
    assert math.log2(size) <= most <= 4 * math.log2(size) ** 2
