"""Small hulls: point location on a ring, and outlines that grow from nothing and empty again."""

from functools import cache
from itertools import count

import numpy as np
import pytest

from adversarial._model.profile import Profile
from adversarial.families import FAMILIES
from fdh import FastHull
from fdh._fast import _native
from oracles import GrahamHull, SemiStaticHull
from tests.support.differential import by_single_calls, family_plan
from tests.support.float_modes import every_mode, in_mode
from tests.support.native import CLOUDS, assert_holds, cloud, state

pytestmark = [pytest.mark.differential, pytest.mark.no_cover]

ONLY_LOCATES = Profile("locates", ("insert", "remove", "locate"))


@pytest.fixture(params=[True, False], ids=["avx2", "portable"])
def _either_loop(request):
    _native.allow_avx2(request.param)
    yield
    _native.allow_avx2(True)


@cache
def churn(name, seed=0, steps=150):
    """Rows that grow a hull and empty it again, with what two oracles say after each update."""
    rng, pool = np.random.default_rng(seed), list(map(tuple, cloud(name, 50, seed).tolist()))
    oracles, rows = (GrahamHull(), SemiStaticHull()), []
    for step in range(steps):
        stored = sorted(oracles[0])
        code = -1 if stored and rng.random() < 0.1 + step / steps else 1
        choices = pool if code == 1 else [stored, oracles[0].vertices()][step % 2]
        point, query = choices[rng.integers(len(choices))], pool[rng.integers(len(pool))]
        for oracle in oracles:
            (oracle.insert if code == 1 else oracle.remove)(point)
        ((location, vertices),) = {(o.locate(query), tuple(o.vertices())) for o in oracles}
        rows.append((code, point, query, location, list(vertices)))
    return rows


def as_batch(rows):
    codes = np.array([(code, 0) for code, *_ in rows], np.int8).ravel()
    return codes, np.array([row[1:3] for row in rows]).reshape(-1, 2), [row[3] for row in rows]


@pytest.mark.usefixtures("_either_loop")
@pytest.mark.parametrize("name", CLOUDS)
def test_point_location_on_the_ring(name, is_long):
    for seed in range(30 if is_long else 1):
        hull, on_the_ring = FastHull(), 0
        for code, point, query, location, _ in churn(name, seed):
            (hull.insert if code == 1 else hull.remove)(point)
            assert hull.locate(query) == location
            hull.check()
            on_the_ring += state(hull)["small"]
        assert on_the_ring >= 10


@pytest.mark.parametrize("name", CLOUDS)
def test_outlines(name, is_long):
    for seed in range(30 if is_long else 1):
        for bucket_size, gap in ((1024, 1), (1024, 7), (2, 1)):
            hull = FastHull(bucket_size=bucket_size)
            for step, (code, point, _, _, vertices) in enumerate(churn(name, seed)):
                (hull.insert if code == 1 else hull.remove)(point)
                if step % gap == 0:
                    assert hull.vertices() == vertices
                    hull.check()


@pytest.mark.heavy
@pytest.mark.parametrize("name", [name for name in FAMILIES if not FAMILIES[name].long])
def test_each_family_with_no_query_but_locate(name, is_long):
    for seed in range(20 if is_long else 1):
        by_single_calls(family_plan(FAMILIES[name], ONLY_LOCATES, seed), FastHull())


@every_mode
def test_any_floating_point_mode(mode):
    for name in ("subnormal", "nearly-a-line", "any-double"):
        codes, points, expected = as_batch(churn(name))
        with in_mode(mode):
            answers = FastHull().apply(codes, points)
        assert answers.tolist() == expected


@pytest.mark.usefixtures("_either_loop")
def test_the_ring_holds_63_vertices_and_no_more():
    hull, points = FastHull(), [(x, x * x) for x in range(70)]
    for size, point in enumerate(points, 1):
        hull.insert(point)
        assert (hull.locate(point), hull.locate((point[0], -1))) == (0, -1)
        assert state(hull)["small"] == (size <= 63)
        hull.check()


@pytest.mark.parametrize("query", [lambda hull: hull.covers((0, 0)), FastHull.area])
def test_removing_vertex_after_vertex_soon_ends_the_scans(query):
    points = cloud("box", 4000)
    hull, before = FastHull(points), _native.work_done()
    for point in sorted(points.tolist())[:2000]:
        query(hull)
        hull.remove(point)
    assert _native.work_done() - before < 2000 * 1000  # a scan for each would read 4,000


@pytest.mark.parametrize("part", ["ring", "ring log"])
def test_check_notices_damage(part):
    hull = FastHull(cloud("box", 50))
    hull.covers((0, 0))
    hull._core.corrupt(part)
    with pytest.raises(AssertionError, match="small hull"):
        hull.check()


def test_running_out_of_memory_at_any_allocation():
    codes, points, expected = as_batch(churn("disk")[:80])
    for allowed in count():
        hull = FastHull()
        _native.limit_allocations(allowed)
        try:
            answers = hull.apply(codes, points)
            break
        except MemoryError:
            pass
        finally:
            _native.limit_allocations(-1)
        assert_holds(hull, [])
    assert (allowed > 2, answers.tolist()) == (True, expected)


@pytest.mark.parametrize(
    ("codes", "last", "error"),
    [
        ([1, 2], 0.0, ValueError),
        ([1, -2], 0.0, ValueError),
        ([1, 1], np.nan, ValueError),
        ([1, -1], 0.0, KeyError),
    ],
)
def test_a_plain_batch_names_its_bad_row_and_changes_nothing(codes, last, error):
    hull = FastHull()
    with pytest.raises(error, match="row 1"):
        hull.apply(np.array(codes, np.int8), np.array([(1, 1), (0, last)]))
    assert_holds(hull, [])


@pytest.mark.parametrize("name", CLOUDS)
def test_the_ring_and_the_forest_agree_on_larger_batches(name, is_long):
    for seed in range(40 if is_long else 1):
        codes, points = mixed_batch(cloud(name, 300 << seed % 5, seed), seed)
        ring, forest = FastHull(), FastHull(bucket_size=2)
        assert np.array_equal(ring.apply(codes, points), forest.apply(codes, points))
        ring.check()
        assert ring.vertices() == forest.vertices()


def mixed_batch(points, seed):
    """Each point comes and is asked about at random times, and about half go again."""
    rng = np.random.default_rng(seed)
    comes, stays, asked = rng.random((3, len(points)))
    times = np.concatenate([comes, comes + stays, asked])
    order = np.argsort(times)[: np.count_nonzero(times < 1)]
    return np.repeat(np.int8([1, -1, 0]), len(points))[order], np.tile(points, (3, 1))[order]
