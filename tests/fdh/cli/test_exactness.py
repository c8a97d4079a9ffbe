"""Every road through the commands gives the oracle's answer."""

import random
from decimal import Context, Decimal
from fractions import Fraction

import numpy as np
import pytest

from fdh._cli import _filter
from fdh._cli._scaling import native_scale
from fdh._pointfiles import _bytes, read_coordinates
from oracles import GrahamHull
from tests.support.peeling import layers_by_definition

WIDE = Context(prec=900)


def nudged(unit, offset, nudge):
    """Cells of a small grid, some off it by far less than a double can show."""

    def cell(rng):
        on_grid = WIDE.fma(rng.randrange(-3, 4), Decimal(unit), Decimal(offset))
        return WIDE.fma(rng.choice([0, 0, 1, -1]), Decimal(nudge), on_grid)

    return cell


CELLS = {
    "integers": nudged("1", "0", "0"),
    "tenths": nudged("0.1", "0", "0"),
    "fifteen digits": nudged("0.1", "0", "1e-14"),
    "seventeen digits": nudged("0.1", "0", "1e-17"),
    "thirty digits": nudged("0.1", "0.7", "1e-30"),
    "far from the origin": nudged("1e-7", "5000000.1", "1e-10"),
    "past 2**53": nudged("1", "9007199254740992", "0"),
    "underflow": nudged("1e-400", "0", "0"),
    "subnormal": nudged("1e-323", "0", "1e-325"),
    "near overflow": nudged("5e307", "0", "1e280"),
    "overflow": nudged("1e308", "0", "0"),
    "mixed places": lambda rng: Decimal(rng.randrange(-30, 30)).scaleb(
        rng.choice([0, 0, 0, -1, -3])
    ),
    "mixed magnitudes": lambda rng: Decimal(rng.randrange(9)).scaleb(rng.choice([13, 0, 0, -5])),
}


@pytest.fixture(params=CELLS)
def draws(request, is_long, either_build, monkeypatch):
    """Seeded sources of rows, with thresholds and stretches so small that every step is taken."""
    monkeypatch.setattr(_filter, "_FEWEST_FILTERED", 3)
    monkeypatch.setattr(_bytes, "_CHUNK_BYTES", 16)
    monkeypatch.setattr("fdh._pointfiles._delimited.SAMPLE_ROWS", 1)
    cell = CELLS[request.param]

    def source(rng):
        return lambda count: [(cell(rng), cell(rng)) for _ in range(count)]

    return [source(random.Random(seed)) for seed in range(40 if is_long else 1)]


def rationals(rows):
    return [tuple(map(Fraction, row)) for row in rows]


def test_hull_and_locate(fdh, write, draws):
    words = {1: "inside", 0: "boundary", -1: "outside"}
    for draw in draws:
        for count in (2, 7, 80):
            points, queries = draw(count), draw(40)
            oracle = GrahamHull(GrahamHull(rationals(points)).vertices())
            printed = fdh("hull", write("points", points))
            assert rationals(map(str.split, printed)) == oracle.vertices()
            expected = [words[oracle.locate(query)] for query in rationals(queries)]
            assert fdh("locate", "points", write("queries", queries)) == expected


def test_layers(fdh, write, draws):
    for draw in draws:
        points = draw(30)
        expected = layers_by_definition(rationals(points))
        assert list(map(int, fdh("layers", write("points", points)))) == expected


def test_window(fdh, write, draws):
    for draw in draws:
        points = draw(30)
        for size in (1, 7):
            hulls = [GrahamHull(rationals(points[:end][-size:])) for end in range(1, 31)]
            printed = fdh("window", write("points", points), "--size", size)
            assert rationals(map(str.split, printed)) == [
                (hull.area(), len(hull.vertices())) for hull in hulls
            ]


def test_a_window_takes_values_up_to_the_limit_on_bits(fdh, write, either_build):
    printed = fdh("window", write("points", [(0, 0), (0, "0.2"), (2**8191, 0)]), "--size", 3)
    assert rationals(map(str.split, printed)) == [(0, 1), (0, 2), (Fraction(2**8191, 10), 3)]


def test_the_filter_decides_nothing_that_rounding_could_turn():
    rng = random.Random(1)
    vertices = rationals([("0.1", "0.3"), ("12.7", "0.9"), ("13.3", "9.1"), ("0.7", "7.7")])
    points = []
    for a, b in zip(vertices, vertices[1:] + vertices[:1], strict=True):
        for _ in range(200):
            t = Fraction(rng.randrange(1000), 999)
            off = Fraction(rng.choice([-1, 0, 1]), 10 ** rng.randrange(9, 22))
            points.append((a[0] + t * (b[0] - a[0]) + off, a[1] + t * (b[1] - a[1]) - off))
    answers = _filter.provable_locations(np.array(vertices, float), np.array(points, float))
    truth = np.array(list(map(GrahamHull(vertices).locate, points)))
    assert set(answers) == {-1, 0, 1}
    assert np.all((answers == _filter.UNDECIDED) | (answers == truth))


@pytest.mark.parametrize("shape", [[[1, 0], [0, 1]], [[1, 1], [0, 1e-3]]], ids=["round", "thin"])
def test_the_filter_leaves_few_of_many_points(shape):
    points = np.random.default_rng(0).normal(size=(100_000, 2)) @ np.array(shape) + 5e6
    assert len(_filter.possible_vertices(points)) <= 1000


@pytest.mark.parametrize(
    ("row", "scale"),
    [
        ("3 4", 1),
        ("0.25 1e-3", 1000),
        ("-122.123456789012 1", 10**12),
        ("0.10000000000000001 1", None),
        ("1e-400 1", None),
        ("1e14 0.1", None),
    ],
)
def test_only_decimals_that_scale_exactly_go_to_the_native_build(write, row, scale):
    pytest.importorskip("fdh._fast._native")
    assert native_scale(read_coordinates(write("points", row))) == scale
