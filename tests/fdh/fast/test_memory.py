import gc
import subprocess
import sys
from contextlib import contextmanager
from itertools import count

import numpy as np
import pytest

from fdh import ExactHull
from fdh._fast import _native
from tests.support.native import assert_holds, busy_hull, cloud

POINTS = np.concatenate([cloud("circle", 70), cloud("disk", 80, seed=1)])
FRESH = 1.01 * cloud("circle", 80, seed=2)
DOOMED = 1.02 * cloud("circle", 5, seed=4)
CODES = [-1] * 60 + [0] * 20 + [1] * 160 + [0] * 20
ROWS = np.concatenate([POINTS[:80], FRESH, FRESH, POINTS[:20]])
CALLS = {
    "apply": lambda hull: hull.apply(CODES, ROWS).tolist(),
    "insert_many": lambda hull: hull.insert_many(ROWS),
    "locate": lambda hull: hull.locate((999, 0)),
    "tangents": lambda hull: hull.tangents((2000, 0)),
    "vertices": lambda hull: hull.vertices(),
    "area": lambda hull: hull.area(),
    "line_intersection": lambda hull: hull.line_intersection((0, 0), (1, 2)),
    "intersection": lambda hull: hull.intersection(type(hull)(DOOMED)),
    "distance_many": lambda hull: hull.distance_many(DOOMED).tolist(),
    "lower_at_many": lambda hull: hull.lower_at_many(POINTS[:, 0] / 2).tolist(),
    "minimum_rectangle": lambda hull: hull.minimum_rectangle(),
    "copy": lambda hull: sorted(hull.copy()),
    "clear": lambda hull: hull.clear(),
}


@contextmanager
def allocations(allowed):
    _native.limit_allocations(allowed)
    try:
        yield
    finally:
        _native.limit_allocations(-1)


def with_work_put_off(hull):
    hull.remove_many(DOOMED)
    hull.insert_many(FRESH[:20])
    return hull


@pytest.mark.parametrize("name", CALLS)
def test_a_call_that_runs_out_at_any_allocation_changes_nothing(name):
    call, exact = CALLS[name], with_work_put_off(ExactHull(np.concatenate([DOOMED, POINTS])))
    before = sorted(exact), exact.vertices()
    answer = call(exact)
    for allowed in count():
        hull = with_work_put_off(busy_hull(np.concatenate([DOOMED, POINTS])))
        try:
            with allocations(allowed):
                assert call(hull) == answer
            break
        except MemoryError:
            hull.check()
            assert (sorted(hull), hull.vertices()) == before
    assert allowed > 0
    assert_holds(hull, list(exact))


def test_with_no_memory_insertions_stop_and_removals_go_on():
    hull, stored = busy_hull(POINTS), POINTS.tolist()

    def fill():
        for point in cloud("circle", 1000, seed=3).tolist():
            hull.insert(point)
            stored.append(point)

    with allocations(0), pytest.raises(MemoryError):
        fill()
    with allocations(0):
        while len(stored) > 5:
            hull.remove(stored.pop())
    assert_holds(hull, stored)


@pytest.mark.skipif(sys.platform != "linux", reason="needs RLIMIT_AS and /proc")
def test_a_real_limit_on_memory():
    program = """
import resource, numpy as np, fdh
hull, points = fdh.FastHull([(0, 0), (1, 1)]), np.zeros((1 << 21, 2))
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + (16 << 20), resource.RLIM_INFINITY))
try:
    hull.insert_many(points)
except MemoryError:
    hull.check()
    print(hull.vertices())
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.stdout == "[(0.0, 0.0), (1.0, 1.0)]\n"


@pytest.mark.parametrize("shape", ["box", "circle"])
def test_memory_follows_the_points_down_and_nothing_leaks(shape):
    gc.collect()
    start, points = _native.allocated_bytes(), cloud(shape, 32_000)
    hull = busy_hull(points, bucket_size=1024)
    full = _native.allocated_bytes() - start
    hull.remove_many(points[1000:])
    hull.locate_many(points)
    assert _native.allocated_bytes() - start < full / 8
    del hull
    assert _native.allocated_bytes() == start
