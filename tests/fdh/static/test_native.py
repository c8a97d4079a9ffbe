"""The staircase on its own, the work done, and a lack of memory."""

import threading
from itertools import count

import numpy as np
import pytest

from fdh import FastHull, convex_hull, convex_hulls
from tests.support.static import STATIC_CLOUDS, static_cloud

native = pytest.importorskip("fdh._fast._native")


def survivors_on_both_loops(sample, points):
    try:
        native.allow_avx2(False)
        portable = native.staircase_survivors(sample, points)
    finally:
        native.allow_avx2(True)
    assert np.array_equal(portable, native.staircase_survivors(sample, points))
    return portable


@pytest.mark.parametrize("size", [200, 1500], ids=["even slabs", "any slabs"])
def test_a_hidden_point_has_a_sample_point_in_each_open_quadrant(size):
    fitted = 0
    for name in STATIC_CLOUDS:
        sample = np.ascontiguousarray(static_cloud(name, size))
        # The sample's own coordinates and their neighbours are the closest calls.
        ties = np.column_stack((sample[:100, 0], sample[100:200, 1]))
        odd = [(np.nan, 0), (np.inf, 0), (-np.inf, 0), (sample[0, 0], np.nan), (0, np.inf)]
        near = [np.nextafter(ties, way) for way in (-np.inf, np.inf)]
        points = np.concatenate([odd, sample[:200], ties, *near])
        if (kept := survivors_on_both_loops(sample, points)) is None:
            continue
        hidden = np.delete(points, kept, axis=0)[:, None]
        fitted += len(hidden) > 50
        for beside in (sample[:, 0] < hidden[..., 0], sample[:, 0] > hidden[..., 0]):
            assert (beside & (sample[:, 1] < hidden[..., 1])).any(axis=1).all(), name
            assert (beside & (sample[:, 1] > hidden[..., 1])).any(axis=1).all(), name
    assert fitted >= 10


def work_per_point(name, size):
    points, before = static_cloud(name, size), native.work_done()
    convex_hull(points)
    return (native.work_done() - before) / size


@pytest.mark.parametrize("name", STATIC_CLOUDS)
def test_no_cloud_costs_more_than_n_log_n(name):
    assert 1 <= work_per_point(name, 2**16) < 2 * 16


@pytest.mark.parametrize("name", ["box", "bell", "disk", "sorted", "outliers", "any-double"])
def test_the_filter_spares_the_sort(name):
    assert work_per_point(name, 2**16) < work_per_point("circle", 2**16) / 2.5


@pytest.mark.parametrize("name", STATIC_CLOUDS)
def test_many_points_give_the_vertices_of_the_forest(name):
    points = static_cloud(name, 20_001)
    assert points[convex_hull(points)].tolist() == list(
        map(list, FastHull(points, bucket_size=4).vertices())
    )


def test_running_out_of_memory_leaks_nothing():
    points, groups = static_cloud("outliers", 6000), np.arange(6000) % 2
    expected, held = convex_hulls(points, groups)[2].tolist(), native.allocated_bytes()
    for allowed in count():
        native.limit_allocations(allowed)
        try:
            found = convex_hulls(points, groups)[2].tolist()
            break
        except MemoryError:
            assert native.allocated_bytes() <= held
        finally:
            native.limit_allocations(-1)
    assert (allowed > 5, found) == (True, expected)


def test_the_core_refuses_groups_out_of_range():
    for groups in ([0, 2], [-1, 0], [0]):
        with pytest.raises(ValueError, match="out of range"):
            native.convex_hulls(np.zeros((2, 2)), np.array(groups), 2, False, -1)


def test_an_array_that_another_thread_writes_to_gives_rows_of_it_or_an_error():
    points, done = static_cloud("disk", 20_000), threading.Event()

    def scribble():
        while not done.is_set():
            for value in (np.nan, 1e300, 0.0):
                points[::501] = value

    writer = threading.Thread(target=scribble)
    writer.start()
    try:
        found = [native.convex_hull(points, False, -1) for _ in range(20)]
    finally:
        done.set()
        writer.join()
    assert all(rows is None or 0 <= rows.min() <= rows.max() < len(points) for rows in found)
