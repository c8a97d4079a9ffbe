"""The request `hulls`: the auditor's side, and the server of Python subjects."""

import json
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from adversarial import static_subject
from adversarial._model.profile import SETTINGS_VARIABLE
from adversarial.faults import Fault, OutOfMemory, ProtocolViolation, RaisedError
from adversarial.subjects._blocks import Rings, block_reply, block_request
from adversarial.subjects._server import profile_of, reply_lines
from fdh.float_mode import is_default_mode
from tests.support.blocks import assert_blocks_agree_with_lines
from tests.support.float_modes import every_mode, in_mode

BLOCKS = [np.random.default_rng(n).integers(-1, 2, (12, n, 2)).astype(float) for n in range(5)]
Echo = static_subject(list)
reused = []


class Shifted(Echo):
    def insert(self, point):
        super().insert((point[0] + 1, point[1]))


class Shortened(Echo):
    def vertices(self):
        return super().vertices()[1:] or None


class Seeded(Echo):
    def clear(self):
        self._points[:] = [(5, 5)]


def into_one_list(points):
    reused[:] = map(list, points)
    return reused


def ask(hull_class, block):
    (line,) = reply_lines(hull_class, "hull", [block_request(block).decode()])
    return block_reply(line.encode(), len(block))


@pytest.mark.parametrize("numbers", ["float64", "int32"])
@pytest.mark.parametrize(
    "function",
    [
        lambda points: points + points[:1],
        lambda points: [0, -1, 2],
        lambda points: np.arange(len(points)),
        lambda points: list(np.arange(len(points))),
        lambda points: np.array(points, np.float32),
        lambda points: list(np.array(points, np.float32)),
        lambda points: ((Fraction(x), int(y)) for x, y in points),
        lambda points: points.reverse() or [0],
        lambda points: [(*point, 0) for point in points],
        lambda points: [*points, ("1", "2")],
        lambda points: [(type(x) is int, y) for x, y in points],
        lambda points: None,
        into_one_list,
    ],
)
def test_a_block_gives_what_lines_give(function, numbers):
    hull_class = static_subject(function, numbers=numbers)
    assert_blocks_agree_with_lines(lambda asked: reply_lines(hull_class, "hull", asked), BLOCKS)


@pytest.mark.parametrize(
    "hull_class", [Shifted, Shortened, Seeded, static_subject(list, duplicates="set")]
)
def test_a_class_that_stores_or_answers_its_own_way_does_so_in_a_block(hull_class):
    assert_blocks_agree_with_lines(lambda asked: reply_lines(hull_class, "hull", asked), BLOCKS)


def test_a_ratio_is_not_rounded_onto_the_right_vertex():
    by_its_digits = static_subject(lambda points: [(Fraction(str(x)), y) for x, y in points])
    assert np.isnan(ask(by_its_digits, np.array([[[0.1, 0]]])).points[0, 0])


def test_the_numbers_in_force_decide_whether_blocks_are_offered(monkeypatch):
    exact = static_subject(list, numbers="exact")
    assert [profile_of(each(), "").blocks for each in (Echo, exact)] == [True, False]
    assert not profile_of(static_subject(list, blocks=False)(), "").blocks
    for numbers, offered in [("exact", False), ("int64", True)]:
        monkeypatch.setenv(SETTINGS_VARIABLE, json.dumps({"numbers": numbers}))
        assert [profile_of(each(), "").blocks for each in (Echo, exact)] == [offered] * 2


@every_mode
def test_a_block_is_exact_while_the_hull_keeps_its_mode(mode):
    block = np.array([[[2.0**-149, 0], [2.0**-130, 0], [0, 0]]])
    rows, seen = block[0].astype(np.float32), []

    def scalars(_):
        seen.append(is_default_mode())
        yield from rows

    with in_mode(mode):
        answers = [ask(static_subject(f), block) for f in (list, lambda _: rows, scalars)]
    assert [rings.points.tobytes() for rings in answers] == [block.tobytes()] * 3
    assert seen == [False]


def test_errors_reach_their_sets_and_may_share_a_stack():
    line = b"/v///wAAAAD///// -\tMemoryError\x1ffdh-stack\x1fone\x1ftwo\tno\x1ffdh-stack\x1f1\r\n"
    rings = block_reply(line, 3)
    assert rings.counts.tolist() == [0, 0, 0]
    assert rings.errors == {0: RaisedError("error no"), 2: OutOfMemory("error MemoryError")}
    assert [fault.stack for fault in rings.errors.values()] == ["one\ntwo"] * 2
    assert block_reply(b"error what is\thulls?", 3) == RaisedError("error what is\thulls?")


@pytest.mark.parametrize(
    "line",
    [b"", b"ok", b"- -", b"AQAAAA== -", b"/////w== -", b"AAAAgA== -", b"AAAAAA== AAAA", b"A$ -"],
)
def test_an_unreadable_reply_is_fatal(line):
    fault = block_reply(line, 1)
    assert isinstance(fault, ProtocolViolation)
    assert fault.fatal


@given(
    st.lists(st.binary(max_size=9) | st.sampled_from([b"-", b" ", b"\t", b"/////w==", b"error"]))
)
def test_no_reply_raises(parts):
    assert isinstance(block_reply(b"".join(parts), 1), Rings | Fault)
