"""Limits, streaming, and input that nobody meant."""

import io
from contextlib import suppress
from decimal import Decimal
from itertools import islice
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fdh._pointfiles import PointFileError, _reading, read_coordinates, stream_coordinates
from tests.fdh.pointfiles.conftest import pipe_in

SAMPLES = [p.read_bytes() for p in sorted(Path(__file__).parents[3].glob("examples/points/*"))]


class Endless(io.RawIOBase):
    """A pipe that repeats one piece for ever."""

    def __init__(self, start, piece):
        self.waiting, self.piece, self.served = start, piece, 0

    def readable(self):
        return True

    def readinto(self, buffer):
        chunk, self.waiting = self.waiting or self.piece, b""
        buffer[: len(chunk)] = chunk
        self.served += len(chunk)
        assert self.served < 4 << 20, "the reader should have stopped"
        return len(chunk)


def read_bytes(content):
    with pytest.MonkeyPatch.context() as patch:
        pipe_in(patch, io.BytesIO(content))
        return read_coordinates("-")


@pytest.mark.parametrize(
    ("start", "piece", "complaint"),
    [
        (b"1,2\n", b"7" * 8000, "line 2: longer than 1,048,576"),
        (b"POINT (1 ", b"7" * 8000, "longer than 1,048,576"),
        (b'1,2\n"', b"a,b\n" * 2000, "line 2"),
        (b"", b"1,2\n" * 2000, "more than 20,000 rows"),
        (b"[\n", b" " * 6000, "limited to 20,000"),
        (b"", b"prose\n" * 1000, "line 1"),
        (b"", b"1,234;5\n" * 1000, "ambiguous"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_endless_input_is_refused_at_its_limit(monkeypatch, start, piece, complaint):
    monkeypatch.setattr(_reading, "MAX_ROWS", 20_000)
    monkeypatch.setattr(_reading, "MAX_DOCUMENT_SIZE", 20_000)
    pipe_in(monkeypatch, Endless(start, piece))
    with pytest.raises(PointFileError, match=complaint):
        read_coordinates("-")


@pytest.mark.parametrize(("start", "row"), [(b"y,x\n", b"2,1\n"), (b"", b"POINT (1 2)\n")])
def test_a_stream_gives_each_row_as_it_arrives(monkeypatch, start, row):
    pipe = pipe_in(monkeypatch, Endless(start, row))
    for count, table in enumerate(islice(stream_coordinates("-"), 3), 1):
        assert table.exact() == [(1, 2)]
        assert pipe.served == len(start) + count * len(row)


def test_a_missing_file_and_a_folder_are_refused(tmp_path):
    for path in (tmp_path / "no\nsuch", tmp_path):
        with pytest.raises(PointFileError) as caught:
            read_coordinates(path)
        assert "\n" not in str(caught.value)


decimals = st.builds(
    lambda digits, power: Decimal(digits).scaleb(power),
    st.integers(-(10**20), 10**20),
    st.integers(-25, 5),
)


@given(st.lists(st.tuples(decimals, decimals)), st.sampled_from(",;\t |"), st.sampled_from("fe"))
def test_written_points_read_back(points, delimiter, style):
    rows = [f"{x:{style}}{delimiter}{y:{style}}\n" for x, y in [(0.5, 0.5), *points]]
    table = read_bytes("".join(rows).encode())
    assert table.exact()[1:] == points
    assert table.doubles().tolist()[1:] == [[float(x), float(y)] for x, y in points]


@pytest.mark.parametrize("sample", SAMPLES, ids=range(len(SAMPLES)))
@given(st.data())
def test_a_damaged_file_is_read_or_refused_but_never_crashes(sample, data):
    start = data.draw(st.integers(0, len(sample)))
    patch = data.draw(
        st.binary(max_size=3) | st.text('\n",;#()[] -.e0', max_size=4).map(str.encode)
    )
    with suppress(PointFileError):
        table = read_bytes(sample[:start] + patch + sample[start + data.draw(st.integers(0, 30)) :])
        assert len(table.exact()) == len(table.nearest)
