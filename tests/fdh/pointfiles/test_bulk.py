"""The native build's bulk steps agree with the reader's own, or decline."""

import math
import random
import struct
from decimal import Context, Decimal

import pytest

from fdh._pointfiles import _delimited, read_coordinates
from fdh._pointfiles._rows import Dialect

native = pytest.importorskip("fdh._fast._native")

PIECES = ["1", "2.5", "a", '"3"', '"4,;\t5"', '"6""7"'] * 4 + [*" \t\"'\\#%,;é\u00a0\x0c\x1f", "//"]
DIALECTS = [*map(Dialect, ",;\t| "), Dialect(",", "%"), Dialect(" ", "%")]


@pytest.mark.parametrize("dialect", DIALECTS, ids=lambda d: repr(d.delimiter + (d.comment or "")))
def test_cells_picked_in_bulk_are_those_of_the_rows(dialect, is_long):
    rng = random.Random(0)
    taken = 0
    for _ in range(200_000 if is_long else 2000):
        cells = ["".join(rng.choices(PIECES, k=rng.choice([0, 1, 1, 1, 2, 3]))) for _ in range(3)]
        block = dialect.delimiter.join(cells) + "\n"
        x, y = rng.sample(range(3), 2)
        if (picked := dialect.plain_cells(block, 3, x, y)) is None:
            continue
        [row] = dialect.rows(1, block)
        assert (len(row.cells), row.comment_mark) == (3, ""), block
        for bulk, own in zip(picked.split("\n")[:-1], (row.cells[x], row.cells[y]), strict=True):
            # A cell that holds a quote is no number, whichever way the quote is spelled.
            assert bulk.strip() == own.strip() or ('"' in bulk and '"' in own), block
        taken += 1
    assert taken > 50


def test_doubles_read_in_bulk_are_the_nearest_even_at_a_near_tie(is_long):
    rng = random.Random(0)
    cells = ["9007199254740993", "1.7976931348623158e308", "+.5", "5.", "-0.000000e+00", "1E5"]
    for _ in range(100_000 if is_long else 1000):
        [value] = struct.unpack("d", rng.randbytes(8))
        if 1e-300 < abs(value) < 1e300:
            tie = Context(prec=2000).fma(Decimal(math.ulp(value)), Decimal("0.5"), Decimal(value))
            cells += [repr(value), f"{tie:.{rng.randrange(16, 50)}e}"]
    if native.nearest_doubles("1\n") is None:
        pytest.skip("this C++ library does not read doubles")
    assert native.nearest_doubles("\n".join([*cells, ""])).tolist() == list(map(float, cells))


@pytest.mark.parametrize(
    "cell",
    [
        *["", "-", ".", "+-1", "1e", "1 ", " 1", "1,5", "0x1", "1_0", "nan", "-inf"],
        *["1e400", "1e-400", "0e999999999999999999999", "1." + "1" * 3000],
    ],
    ids=lambda cell: cell[:10],
)
def test_whatever_needs_a_check_is_declined(cell):
    assert native.nearest_doubles(f"1\n{cell}\n") is None


@pytest.mark.parametrize("row", ["{},1.5,-2", '"a, {}",1.5,"-2"', "é{};1,5;-2", '"{}"  1.5\t-2 '])
def test_plain_files_are_not_read_row_by_row(tmp_path, monkeypatch, row):
    monkeypatch.delattr(_delimited, "_row_by_row")
    (tmp_path / "points").write_text("\n".join(map(row.format, range(5))), "utf-8")
    assert read_coordinates(tmp_path / "points").exact() == [(1.5, -2)] * 5
