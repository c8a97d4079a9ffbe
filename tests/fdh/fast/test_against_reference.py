"""Lazy work makes the state depend on when queries come, so these vary that above all."""

from functools import partial
from itertools import permutations
from random import Random

import numpy as np
import pytest

from adversarial._judge.plan import make_plan
from adversarial._judge.verdict import compare
from adversarial._model.profile import EVERY_OPERATION, Profile
from adversarial.families import FAMILIES, _shortcuts
from adversarial.subjects._subject import InProcess
from fdh import ExactHull, FastHull
from fdh._fast import _native
from oracles import GrahamHull
from tests.support.native import CLOUDS, cloud, state

pytestmark = pytest.mark.differential

PROFILE = Profile("fast", EVERY_OPERATION)
BUCKET_SIZES = (2, 4, 32, 1024)
SHORTCUTS = [name for name, f in FAMILIES.items() if f.write.__module__ == _shortcuts.__name__]


def states_while_judged(name, seeds):
    """Judges a family with a check after every step, and yields each state on the way."""
    for seed in seeds:
        plan = make_plan(FAMILIES[name].operations(PROFILE, seed), PROFILE)
        for bucket_size in BUCKET_SIZES:
            subject, replies = InProcess(partial(FastHull, bucket_size=bucket_size)), []
            for step in plan.steps:
                replies.append(subject.reply(step))
                subject.hull.check()
                yield state(subject.hull)
            verdict = compare(plan, replies)
            assert verdict.checked
            assert not verdict.failures


@pytest.mark.parametrize("name", SHORTCUTS)
def test_shortcut_families_keep_every_invariant(name, is_long):
    assert any(seen["built"] for seen in [*states_while_judged(name, range(60 if is_long else 2))])


@pytest.mark.parametrize(
    ("name", "is_at_stake"),
    [
        ("stale-caches", lambda seen: seen["indexed"] and seen["logged"]),
        ("put-off-updates", lambda seen: seen["logged"] > 8),
        ("exposed-core", lambda seen: seen["octagon"] and seen["logged"]),
        ("rounded-diagonals", lambda seen: seen["octagon"]),
        ("long-patches", lambda seen: seen["doubts"]),
    ],
)
def test_a_family_reaches_its_shortcut(name, is_at_stake):
    assert any(map(is_at_stake, states_while_judged(name, range(8))))


@pytest.mark.parametrize(
    "points",
    [
        [(x, -x * x) for x in range(6)],
        [(0, 0), (0, 2), (2, -1), (2, 3), (4, 0), (4, 2)],
        [(0, 0), (0, 4), (6, 0), (6, 4), (3, 5), (2, 1)],
        [(0, 0), (2, 0), (4, 0), (4, 2), (2, 3), (0, 2)],
    ],
    ids=["arc", "upright sides", "one inside", "one on an edge"],
)
def test_the_first_bucket_skips_its_scan_only_when_all_its_points_are_vertices(points):
    for order in permutations(points):
        hull = FastHull(points)
        for gone, point in enumerate(order):
            assert hull.vertices() == GrahamHull(order[gone:]).vertices()
            hull.check()
            hull.remove(point)


def burst(rng, pool, live, vertices):
    """Rows of a batch, whose updates are made in `live` too."""
    inserts, vertex_share = rng.choice((0.1, 0.5, 0.9)), rng.choice((0, 0.2, 1))
    query_share = rng.choice((0, 0.1, 0.6))
    for _ in range(rng.choice((1, 1, 2, 5, 20, 90))):
        if rng.random() < query_share:
            yield 0, rng.choice(vertices if vertices and rng.random() < 0.3 else pool)
        elif not live or rng.random() < inserts:
            live.append(rng.choice(pool))
            yield 1, live[-1]
        else:
            vertex = rng.choice(vertices or live)
            point = vertex if rng.random() < vertex_share and vertex in live else rng.choice(live)
            live.remove(point)
            yield -1, point


def one_at_a_time(hull, codes, points):
    calls = {1: hull.insert, -1: hull.remove, 0: hull.locate}
    answers = [calls[code](point) for code, point in zip(codes, points, strict=True)]
    return [answer for answer in answers if answer is not None]


def random_query(rng, pool):
    a, b, c = (rng.choice(pool) for _ in range(3))
    queries = [("locate", a), ("tangents", a), ("count", a), ("vertices",), ("area",)]
    queries += [("extreme", a)] * any(a) + [("intersects", ExactHull([a, b, c]))]
    queries += [("line_intersection", a, b), ("intersects_line", a, b)] * (a != b)
    return rng.choice(queries)


def play_bursts(name, seed, size, bursts):
    rng = Random(seed)
    pool = [*map(tuple, cloud(name, 2 * size, seed).tolist())]
    live = pool[:size]
    exact = ExactHull(live)
    hulls = [FastHull(live, bucket_size=bucket_size) for bucket_size in BUCKET_SIZES]
    for _ in range(bursts):
        codes, points = zip(*burst(rng, pool, live, exact.vertices()), strict=True)
        answers = exact.apply(codes, points).tolist()
        for hull in hulls:
            run = rng.choice((one_at_a_time, FastHull.apply))
            assert list(run(hull, codes, points)) == answers
            hull.check()
        for _ in range(rng.choice((0, 1, 3)) if live else 0):
            method, *arguments = random_query(rng, pool)
            answer = getattr(exact, method)(*arguments)
            assert [getattr(hull, method)(*arguments) for hull in hulls] == [answer] * len(hulls)
    assert all(hull.vertices() == GrahamHull(live).vertices() for hull in hulls)


@pytest.mark.parametrize("name", CLOUDS)
@pytest.mark.heavy
def test_bursts_of_updates_between_queries(name, is_long):
    for seed in range(12 if is_long else 1):
        play_bursts(name, seed, size=30, bursts=25)
        play_bursts(name, seed, size=3000 if seed % 4 == 3 else 300, bursts=200 if is_long else 25)


@pytest.mark.parametrize("name", CLOUDS)
def test_a_batch_of_queries_agrees_with_single_calls_and_the_reference(name):
    points, queries = cloud(name, 400), cloud(name, 300, seed=1)
    queries = np.concatenate([queries, points[:100], points[:100] / 2 + points[100:200] / 2])
    answers = ExactHull(points).locate_many(queries).tolist()
    assert FastHull(points).locate_many(queries).tolist() == answers
    hull = FastHull(points, bucket_size=2)
    assert [hull.locate(query) for query in queries.tolist()] == answers


def test_a_batch_on_an_outline_too_large_for_the_cache():
    reach = 10_000
    x = np.arange(-reach, reach + 1, 2.0)
    rim = np.column_stack((x, reach**2 - x * x))
    hull = FastHull(np.concatenate([rim, -rim]))
    assert len(hull.vertices()) == 2 * reach

    rng = np.random.default_rng(0)
    x = rng.integers(-reach - 1, reach + 2, 30_000)
    height = reach**2 - x * x - x % 2  # an edge's midpoint is 1 below the parabola
    y = np.where(rng.random(len(x)) < 0.1, 0, height + rng.integers(-1, 2, len(x)))
    queries = np.column_stack((x, y * rng.choice((-1, 1), len(x))))
    assert np.array_equal(hull.locate_many(queries), np.sign(height - abs(y)))


@pytest.mark.parametrize("name", CLOUDS)
def test_the_octagon_hides_only_what_is_inside_on_both_of_its_paths(name):
    sample = cloud(name, 200) + 0.0
    exact = ExactHull(sample)
    for query in np.concatenate([sample[:60], cloud(name, 60, seed=1)]).tolist():
        vector, scalar = _native.octagon_hides(sample, query)
        assert vector == scalar
        assert not vector or exact.locate(query) == 1


def test_the_octagon_hides_most_of_a_box():
    sample = cloud("box", 1000)
    assert sum(_native.octagon_hides(sample, query)[0] for query in sample[:100].tolist()) > 70
