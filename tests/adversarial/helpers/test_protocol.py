"""Every helper, line by line."""

import json
import re
import subprocess
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path
from select import select

import numpy as np
import pytest

from adversarial._model.numerals import format_number, format_plain, parse_numbers
from adversarial._model.operations import LISTED_ONLY
from adversarial._model.profile import EVERY_OPERATION, parse_profile
from adversarial.subjects._replies import error_in

SOURCE = Path(__file__).with_name("echo")
NAMED = '{"name": "echo"}'


def run(program, requests, kind="echo", profile=NAMED):
    text = "\n".join(requests)  # the last line has no end
    command = [*program, kind, profile]
    return subprocess.run(command, input=text, capture_output=True, text=True, check=True)


def replies(*arguments, **keywords):
    return run(*arguments, **keywords).stdout.split("\n")[:-1]


@contextmanager
def started(program):
    pipe = subprocess.PIPE
    with subprocess.Popen([*program, "echo", NAMED], stdin=pipe, stdout=pipe, bufsize=0) as process:
        try:
            yield process
        finally:
            process.kill()


def next_line(process):
    assert select([process.stdout], [], [], 60)[0], "the reply was not flushed"
    return process.stdout.readline()


def test_each_operation_reaches_its_method(program):
    dialogue = [
        ("vertices", "none"),
        ("insert 1 2", "ok"),
        ("insert  3\t4\r", "ok"),
        ("vertices", "1 2 3 4"),
        ("len", "2"),
        ("remove 0 0", "ok"),
        ("discard 1 0", "true"),
        ("count 0 5", "5"),
        ("covers 1 2", "true"),
        ("covers 2 1", "false"),
        ("locate 1 0", "inside"),
        ("locate 0 0", "boundary"),
        ("locate -1 0", "outside"),
        ("extreme 1 2", "2 1"),
        ("tangents 1 2", "1 2 1 2"),
        ("tangents 0 2", "none"),
        ("intersects_line 1 2 3 4", "true"),
        ("line_intersection 1 2 3 4", "3 4 1 2"),
        ("intersects 0 0 1 0 0 1", "true"),
        ("intersects", "false"),
        ("intersection 5 6 7 8", "5 6 7 8"),
        ("area", "0.25"),
        ("perimeter", "1.5"),
        ("reset", "ok"),
        ("vertices", "7 7"),  # what its `clear` leaves
    ]
    requests = [request for request, _ in dialogue]
    assert {request.split()[0] for request in requests} > set(EVERY_OPERATION) - LISTED_ONLY
    assert list(zip(requests, replies(program, requests), strict=True)) == dialogue


def test_reset_makes_a_new_hull_of_a_class_without_clear(program):
    assert replies(program, ["insert 1 2", "reset", "vertices"], "int32") == ["ok", "ok", "none"]


def test_the_profile_lists_the_methods_that_exist(program):
    every, few = (parse_profile(*replies(program, ["hello 1"], kind)) for kind in ("echo", "int32"))
    assert (every.name, every.numbers) == ("echo", "float64")
    assert sorted(every.operations) == sorted(set(EVERY_OPERATION) - LISTED_ONLY)
    assert (few.operations, few.numbers) == (("insert", "vertices"), "int32")


def test_the_given_profile_has_the_last_word(program):
    given = {"name": '"numbers": é', "version": "numbers", "operations": ["insert"], "flat": False}
    (line,) = replies(program, ["hello 1"], "int64", json.dumps(given, indent=1))
    assert sorted(json.loads(line, object_pairs_hook=list)) == sorted(
        {**given, "numbers": "int64"}.items()
    )


def test_the_measures_reach_their_methods_and_are_listed_only_on_request(program):
    asked = ["insert 1 2", "nearest 3 4", "distance 3 4", "diameter", "width", "minimum_rectangle"]
    hello, *lines = replies(program, ["hello 1", *asked], "measures")
    assert lines == ["ok", "4 3", "3", "2.5", "0.5", "1 2"]
    asks_in_its_source = program[0] not in ("env", "java")
    assert ("width" in json.loads(hello)["operations"]) == asks_in_its_source


def test_an_envelope_is_asked_at_one_number_and_answers_in_its_own_type(program):
    shape = {"side": "upper", "insertions": "increasing-x", "removals": "oldest"}
    given = {"name": "lines", "operations": ["insert", "maximum"], **shape}
    asked = ["hello 1", "insert -3 1", f"maximum {2**60}", f"minimum {2**62 + 1}"]
    bad = ["maximum", "maximum 1 1", "minimum x"]
    hello, *lines = replies(program, asked + bad, "lines", json.dumps(given))
    assert lines[:3] == ["ok", str(1 - 3 * 2**60), str(-(2**62) - 1)]
    assert [line.split()[0] for line in lines[3:]] == ["error"] * len(bad)
    profile = parse_profile(hello)
    assert (profile.queries, {key: getattr(profile, key) for key in shape}) == (("maximum",), shape)


def test_an_envelopes_queries_are_listed_only_on_request(program):
    (hello,) = replies(program, ["hello 1"], "lines")
    asks_in_its_source = program[0].endswith("-rs")
    assert ("maximum" in json.loads(hello)["operations"]) == asks_in_its_source
    assert replies(program, ["maximum 1"])[0].startswith("error")


def test_an_exception_names_its_place(program):
    asked = ["insert 1 0", "vertices", "reset", "insert 2 0", "vertices", "remove 9 9"]
    *errors, ours = filter(None, map(error_in, replies(program, asked, "static-int32")))
    assert ours.place == ""
    for error, words in zip(errors, ["tab ", '"another"'], strict=True):
        name, file, line = re.fullmatch(r"(\S+) \((\S+):(\d+)\)", error.place).groups()
        assert name.endswith("moody")
        assert words in SOURCE.with_name(file).read_text().splitlines()[int(line) - 1]
        assert "moody" in error.stack
        assert "moody" not in error.detail


def test_a_static_function_gets_the_stored_points(program):
    inserts = ["insert 3 0", "insert 0 1", "insert 2 2", "insert 2 2"]
    asked = [*inserts, "vertices", "remove 2 2", "remove -0.0 1", "vertices", "reset", "vertices"]
    hello, *lines, absent = replies(program, ["hello 1", *asked, "remove 3 0"], "sorted")
    assert [line for line in lines if line != "ok"] == ["0 1 2 2 2 2 3 0", "2 2 3 0", "none"]
    assert absent.startswith("error")
    assert parse_profile(hello).operations == ("insert", "remove", "vertices")
    assert json.loads(hello)["static"] is True


def test_a_static_function_may_give_indices(program):
    asked = ["hello 1", "insert 5 6", "insert 1 2", f"insert 3 {2**53 + 1}", "vertices"]
    hello, *_, ring = replies(program, asked, "indices")
    assert (parse_profile(hello).numbers, ring) == ("int64", f"3 {2**53 + 1} 5 6")


def test_a_predicate_is_answered_with_its_sign(program):
    asked = [
        f"orientation {x} 9 9 2 {divisor} 9" for x, divisor in [(3, 8), (2, -1), (1, 8), (2, 0)]
    ]
    hello, *signs, nan = replies(program, ["hello 1", "reset", *asked], "predicate")
    assert json.loads(hello)["operations"] == ["orientation"]
    assert signs == ["ok", "1", "0", "-1"]
    assert nan.startswith("error")
    assert error_in(nan).detail.endswith("returned NaN")


def floats(dtype):
    limits = np.finfo(dtype)
    random = np.frombuffer(np.random.default_rng(1).bytes(2000 * limits.bits // 8), dtype)
    edges = [0.0, -0.0, limits.max, limits.min, limits.smallest_subnormal, limits.smallest_normal]
    return [float(value) for value in (*edges, *random[np.isfinite(random)][:1500])]


@pytest.mark.parametrize(
    ("kind", "values"),
    [
        ("float64", floats(np.float64)),
        ("float32", floats(np.float32)),
        ("int32", [-(2**31), 2**31 - 1]),
        ("int64", [-(2**63), 2**63 - 1, 2**53 + 1, 0]),
        ("exact", [Fraction(-1, 3), 10**400 + 1]),
    ],
)
def test_numbers_come_back_bit_for_bit(program, kind, values):
    words = list(map(format_plain, values))
    inserts = [f"insert {x} {y}" for x, y in zip(words[::2], words[1::2], strict=True)]
    hello, *_, line = replies(program, ["hello 1", *inserts, "vertices"], kind)
    returned = parse_numbers(line.split(), floating=kind.startswith("float"))
    assert list(map(format_number, returned)) == list(map(format_number, values))
    assert parse_profile(hello).numbers == kind


def test_an_exception_or_a_bad_request_is_one_error_line(program):
    bad = ["remove 1 0", "remove 2 0", "", "toString", "insert 1", "insert 1 x", "intersects 1"]
    *errors, last = replies(program, [*bad, "insert 1 1e999", "len"])
    assert [line.split()[0] for line in errors] == ["error"] * (len(bad) + 1)
    assert error_in(errors[0]).detail.endswith("two lines")
    assert last == "0"


def test_what_the_hull_prints_goes_to_stderr(program):
    result = run(program, ["remove 3 0"])
    assert (result.stdout, result.stderr) == ("ok\n", "chatter\n")


def test_replies_come_while_the_input_stays_open(program):
    with started(program) as process:
        process.stdin.write(b"len\ninsert 1")
        assert next_line(process) == b"0\n"
        process.stdin.write(b"0 2\nvertices\n")
        assert [next_line(process), next_line(process)] == [b"ok\n", b"10 2\n"]


def test_a_slow_batch_is_answered_as_it_goes(program):
    with started(program) as process:
        process.stdin.write(b"remove 4 0\nremove 5 0\n")
        assert next_line(process) == b"ok\n"


def test_a_cpp_method_with_the_wrong_arguments_does_not_compile(cxx, tmp_path):
    source = tmp_path / "slip.cpp"
    source.write_text(
        '#include "fdh_subject.hpp"\n'
        "struct Slip { void insert(fdh_subject::Point<double>); bool covers(double, double); };\n"
        'int main() { return fdh_subject::serve<Slip>(""); }\n'
    )
    result = cxx("-fsyntax-only", source)
    assert result.returncode != 0
    assert "covers" in result.stderr
