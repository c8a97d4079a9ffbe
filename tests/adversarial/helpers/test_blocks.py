"""Every helper's `hulls`, against its own answers line by line."""

import subprocess

import numpy as np
import pytest

from adversarial._model.profile import parse_profile
from adversarial.subjects._blocks import answers_blocks, block_reply, block_request
from tests.adversarial.helpers.test_protocol import NAMED, SOURCE, floats, replies
from tests.support.blocks import assert_blocks_agree_with_lines

__all__ = ["SOURCE"]


def request(*sets):
    return block_request(np.array(sets, float)).decode().strip()


@pytest.mark.parametrize(
    ("kind", "values"),
    [
        ("static-float64", floats(np.float64)),
        ("static-float32", floats(np.float32)),
        ("static-int32", [-(2**31), 2**31 - 1, 0, 5, -7]),
        ("indices", [-(2**53), 2**53, 2**53 - 1, 0, 5, -7]),
    ],
)
def test_a_block_gives_what_lines_give(program, kind, values):
    random = np.random.default_rng(0)
    blocks = [random.choice(np.array(values, float), (m, 6 - m, 2)) for m in range(7)]
    blocks.append(np.resize(np.array(values, float), (9, 3, 2)))
    blocks[-1][2:7, 0, 0] = 1, 2, 1, 1, 2  # these raise
    assert_blocks_agree_with_lines(lambda requests: replies(program, requests, kind), blocks)


def test_errors_are_told_once_however_many_sets_have_them(program):
    (line,) = replies(program, [request(*[[(1 + i % 2, 0)] for i in range(500)])], "static-int32")
    errors = block_reply(line.encode(), 500).errors
    assert line.count("\t") == 2
    assert [errors[i].detail[-5:] for i in (0, 1, 498, 499)] == ["tab 1", "other"] * 2


def test_the_stored_points_are_left_alone(program):
    asked = ["insert 5 6", request([(7, 8)]), "vertices"]
    assert replies(program, asked, "static-int32")[-1] == "5 6"


def test_only_a_static_function_of_machine_numbers_offers_blocks(program):
    kinds = ["static-float64", "static-exact", "float64", "predicate"]
    offers = [parse_profile(*replies(program, ["hello 1"], kind)).blocks for kind in kinds]
    assert offers == [True, False, False, False]
    (hello,) = replies(program, ["hello 1"], "static-float64")
    assert answers_blocks(parse_profile(hello))
    assert not answers_blocks(parse_profile(hello, {"numbers": "exact"}))


def test_a_reply_is_out_before_the_next_block_ends_the_process(program):
    text = f"{request([(7, 8)])}\n{request([(3, 0)])}\n".encode()
    result = subprocess.run([*program, "static-int32", NAMED], input=text, capture_output=True)
    assert result.returncode != 0
    assert block_reply(result.stdout, 1).points.tolist() == [[7, 8]]


def test_a_bad_block_is_one_error_line(program):
    _, counts, points = request([(7, 8)]).split()
    fields = [counts, f"{counts} -", f"- {points}", f"{counts} {points[:8]}", f"/////w== {points}"]
    *errors, last = replies(program, [*(f"hulls {f}" for f in fields), "hulls - -"], "static-int32")
    assert [line.split()[0] for line in errors] == ["error"] * len(fields)
    assert last == "- -"
