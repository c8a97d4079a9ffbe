import copy
import pickle
import subprocess
import sys

import pytest

from fdh import ExactHull, FastHull
from tests.support.native import assert_holds, busy_hull, cloud


def unpickled(hull):
    return pickle.loads(pickle.dumps(hull))


@pytest.mark.parametrize("duplicate", [FastHull.copy, copy.copy, copy.deepcopy, unpickled])
def test_a_duplicate_is_equal_and_independent(duplicate):
    points = cloud("grid", 300)
    hull = busy_hull(points, bucket_size=2**70)
    twin = duplicate(hull)
    hull.clear()
    assert_holds(hull, [])
    assert_holds(twin, points)
    assert twin._bucket_size == hull._bucket_size == 2**70


def test_a_hull_is_a_batch_even_for_itself():
    points = cloud("grid", 5000)
    hull = FastHull(points)
    hull.insert_many(hull)
    hull.remove_many(ExactHull(points[:10]))
    assert sorted(hull) == sorted(map(tuple, [*points.tolist(), *points[10:].tolist()]))
    for point in list(hull):
        hull.remove(point)
    assert_holds(hull, [])


def test_zero_has_no_sign():
    hull = FastHull([(-0.0, 0.0)])
    hull.insert((0.0, -0.0))
    assert (hull.count((0, 0)), repr(hull.vertices())) == (2, "[(0.0, 0.0)]")


@pytest.mark.parametrize(
    "part",
    ["size", "log", "wedge", "leaf", "bridge", "outline", "node", "index", "area", "perimeter"],
)
def test_check_notices_damage(part):
    hull = busy_hull(cloud("disk", 2000))
    hull.check()
    hull._core.corrupt(part)
    with pytest.raises(AssertionError, match="broken invariant"):
        hull.check()


def test_check_notices_a_lost_doubt():
    hull = busy_hull(cloud("disk", 200))
    hull._core.unsettle()
    hull.check()
    hull._core.corrupt("doubts")
    with pytest.raises(AssertionError, match="in doubt"):
        hull.check()


def test_the_package_imports_and_works_without_the_module():
    program = (
        "import sys; sys.modules['fdh._fast._native'] = None; import fdh;"
        "print(fdh.ExactHull([(1, 2)]).vertices()); fdh.FastHull()"
    )
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.stdout == "[(1, 2)]\n"
    assert "ImportError: FastHull needs" in done.stderr
