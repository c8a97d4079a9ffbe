"""Every public call gives the same answer in every floating-point mode, and leaves the mode."""

import copy
import pickle
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from functools import cache

import numpy as np
import pytest

from fdh import ExactHull, FastHull, convex_layers, orientation
from tests.support.builds import either_build  # noqa: F401
from tests.support.float_modes import MODES, every_mode, in_mode
from tests.support.native import cloud

TINY = 5e-324
CLOUDS = {
    "subnormal": cloud("subnormal", 30),
    "near the least normal": cloud("grid", 30) * 2.0**-1024 + 2.0**-1022,
    "subnormal products": cloud("nearly-a-line", 30) * 2.0**-510,
    "huge": cloud("huge", 30),
    "signed zeros": np.array([(x, y) for x in (-0.0, 0.0, 0.1, -TINY) for y in (0.0, -0.0, 0.3)]),
    "float32 subnormals": (cloud("grid", 30) * 2.0**-149).astype(np.float32),
    "large integers": cloud("grid", 30).astype(np.int64) * 2**58,
}


@cache
def arguments(name):
    """The cloud as an array, then as rows of floats, of NumPy numbers and of Fractions."""
    array = CLOUDS[name]
    plain = [tuple(row) for row in array.tolist()]
    return array, plain, list(array), [tuple(map(Fraction, row)) for row in plain]


def attempt(method, *given):
    try:
        return method(*given)
    except (KeyError, ValueError) as error:
        return error


def public_calls(build, array, *forms):
    """Each public name of a hull, with what it returned. It does no arithmetic of its own."""
    hull, other = build(array[:9], bucket_size=2), build(forms[0][5:])
    corner = build(array[-3:])
    yield "insert_many", hull.insert_many(array[9:])
    for offset, rows in enumerate(forms):
        a, b = rows[offset], rows[offset + 8]
        for name in ("remove", "count", "locate", "covers", "tangents", "extreme", "insert"):
            yield name, attempt(getattr(hull, name), a)
        yield "discard", (b in hull, hull.discard(b), hull.vertices())
        for name in ("intersects_line", "line_intersection"):
            yield name, attempt(getattr(hull, name), a, b)
        for name in ("nearest", "distance"):
            yield name, getattr(corner, name)(a)
        name = ("upper_at", "lower_at")[offset % 2]
        yield name, getattr(corner, name)(a[0])
    for name in ("upper_at_many", "lower_at_many"):
        yield name, getattr(corner, name)(array[-4:, 0]).tolist()
    yield "remove_many", hull.remove_many(array[:3])
    yield "apply", hull.apply([1, 0, -1, 0], [forms[2][0]] * 4)
    for name in ("locate_many", "covers_many"):
        yield name, getattr(hull, name)(array)
    for name in ("distance_many", "tangents_many"):
        yield name, getattr(corner, name)(array[:9]).tolist()
    yield "extreme_many", hull.extreme_many(forms[0][-2:]).tolist()
    yield "intersects_line_many", corner.intersects_line_many(array[:2], array[-2:])
    yield "vertices_array", hull.vertices_array().tolist()
    for name in ("diameter", "width", "minimum_rectangle", "upper_vertices", "lower_vertices"):
        yield name, getattr(hull, name)()
    for name in ("intersects", "intersection"):
        yield name, getattr(hull, name)(other)
    for name in ("vertices", "area", "perimeter", "check", "__repr__", "_repr_svg_"):
        yield name, getattr(hull, name)()
    yield "__geo_interface__", hull.__geo_interface__
    for twin in (hull.copy(), copy.deepcopy(hull), pickle.loads(pickle.dumps(hull))):
        yield "copy", (list(twin), twin.vertices())
    yield "clear", hull.clear()


@cache
def in_the_default_mode(build, name):
    return repr(list(public_calls(build, *arguments(name))))


@every_mode
def test_a_hulls_answers(build, mode):
    for name in CLOUDS:
        given = arguments(name)
        with in_mode(mode):
            answers = list(public_calls(build, *given))
        assert repr(answers) == in_the_default_mode(build, name), name


def test_no_public_method_is_left_out(build):
    called = {name for name, _ in public_calls(build, *arguments("signed zeros"))}
    assert called >= {name for name in dir(build) if not name.startswith("_")}


@every_mode
def test_orientation(mode):
    triples = [[(0, 0), (1, 0), (0.5, y)] for y in (TINY, -TINY, -0.0, np.float32(1e-45))]
    with in_mode(mode):
        signs = [orientation(*triple) for triple in triples]
    assert signs == [1, -1, 0, 1]


@every_mode
@pytest.mark.usefixtures("either_build")
def test_convex_layers(mode):
    inputs = [form for name in CLOUDS for form in arguments(name)[:2]]
    with in_mode(mode):
        layers = [convex_layers(points).tolist() for points in inputs]
    assert layers == [convex_layers(points).tolist() for points in inputs]


@every_mode
@pytest.mark.parametrize("name", ["subnormal", "huge", "any-double"])
def test_the_native_shortcuts(mode, name):
    points = cloud(name, 3000)

    def answers():
        hull = FastHull(points, bucket_size=4)
        first = hull.vertices()
        hull.remove_many(first)
        return first, hull.locate_many(points).tolist(), hull.vertices(), hull.area(), hull.check()

    with in_mode(mode):
        actual = answers()
    assert actual == answers()


@every_mode
def test_fast_hull_still_refuses_to_round(mode):
    values = (Fraction(1, 2**1075), Decimal("0.1"), 2**53 + 1, 2**1024, np.int64(2**63 - 1))
    hull = FastHull()
    for value in values:
        with in_mode(mode), pytest.raises(ValueError, match="never rounds"):
            hull.insert((value, 0))
        with in_mode(mode), pytest.raises(ValueError, match="never rounds"):
            hull.insert_many(np.array([(value, value)]))


def test_a_generator_of_points_rounds_as_its_author_chose(build):
    with in_mode("upward"):
        hull = build((1 / n, 0) for n in [3])
    assert list(hull) == [(np.nextafter(1 / 3, 1), 0)]


def test_a_hull_that_was_filled_in_one_mode_serves_in_the_others():
    points = arguments("subnormal")[1]
    for hull in (ExactHull(), FastHull()):
        for index, point in enumerate(points):
            with in_mode(MODES[index % len(MODES)]):
                hull.insert(point)
        hull.check()
        assert sorted(hull) == sorted(points)


@pytest.mark.no_cover
def test_fdh_may_be_imported_after_the_mode_was_set():
    program = """
from tests.support.float_modes import in_mode
import numpy
points = [(0, 0), (1, 0), (0.5, 5e-324)]
with in_mode("fast-math"), in_mode("upward"):
    import fdh
    print(fdh.orientation(*points), [len(build(points).vertices()) for build in
        (fdh.ExactHull, fdh.FastHull)])
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "1 [3, 3]\n"
