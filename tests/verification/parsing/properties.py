"""What must hold of the trace reader and of the protocol, whatever they are given."""

import io
import json
import re

from hypothesis import strategies as st

from adversarial._errors import AuditError
from adversarial._judge.claims import check_trace
from adversarial._judge.grading import grade
from adversarial._judge.plan import make_plan
from adversarial._judge.verdict import compare
from adversarial._model.number_types import NUMBER_TYPES
from adversarial._model.operations import (
    ENVELOPE_QUERIES,
    LOCATIONS,
    QUERIES,
    SIGNATURES,
    Operation,
    format_answer,
    parse_operation,
)
from adversarial._model.profile import EVERY_OPERATION, Profile, parse_profile
from adversarial._model.trace import CORPUS, Trace, TraceError, parse_trace, trace_paths
from adversarial.faults import Fault
from adversarial.subjects._replies import parse_reply, request_line

DOUBLES = st.floats(allow_nan=False, allow_infinity=False)
RATIONALS = st.integers() | st.fractions() | st.sampled_from([2**8192 - 1, 1 - 2**8192])
NUMERALS = "0 1 4 -1 -0.0 .5 1/3 1/0 0/5 1e308 1e309 5e-324 1e-400 1e9999 nan inf -inf 1_0 \u0663"
WORDS = [*NUMERALS.split(), *LOCATIONS.values(), "true", "false", "none", "ok", "error", "->", "#"]
ODD_BYTES = [b"\r", b"\n", b"\0", b"\xff", b"\x1b[2J", b"\xef\xbb\xbf", "\u2028".encode(), b" "]


def _phrases(words, sizes):
    lists = sizes.flatmap(lambda n: st.lists(st.sampled_from(words), min_size=n, max_size=n))
    return lists.map(lambda chosen: " ".join(chosen).encode())


# Uniform bytes die at the first check, so most garbage is made of words that nearly parse.
GARBAGE = st.one_of(
    st.binary(max_size=30),
    st.sampled_from(ODD_BYTES),
    _phrases(WORDS, st.integers(0, 3)),
    _phrases(NUMERALS.split(), st.sampled_from([1, 2, 2, 4, 4, 6])),
)


@st.composite
def operations(draw, floating):
    numbers = DOUBLES if floating else RATIONALS
    points = st.tuples(numbers, numbers)
    name = draw(st.sampled_from(list(SIGNATURES)))
    count, shape = SIGNATURES[name][:2]
    some = st.lists(points, max_size=3).map(tuple)
    answers = {
        "ok": st.just("ok"),
        "truth": st.sampled_from(["true", "false"]),
        "location": st.sampled_from(list(LOCATIONS.values())),
        "sign": st.sampled_from(["1", "0", "-1"]),
        "number": numbers,
        "point": st.tuples(points),
        "points": some,
    }
    arguments = some if count is None else st.tuples(*[points] * count)
    if name in ENVELOPE_QUERIES:
        arguments = st.tuples(st.tuples(numbers, st.just(1)))
    built = st.builds(Operation, st.just(name), arguments, answers[shape])
    return draw(built.filter(lambda operation: operation.is_meaningful))


def _same(one, other):
    """Equal, and in the sign of each zero too."""
    return one == other and repr(one).count("-0.0") == repr(other).count("-0.0")


def trace_round_trip(draw):
    """A written trace reads back with equal operations and answers, whatever its comments say."""
    floating = draw(st.booleans())
    steps = operations(floating)
    steps = draw(st.lists(steps | steps.map(lambda s: s._replace(expected=None)), max_size=5))
    text = Trace(steps, floating, draw(st.lists(st.text(), max_size=2))).text()
    data = text.replace("\n", draw(st.sampled_from(["\n", "\r\n"]))).encode()
    read = parse_trace(io.BytesIO(data))
    assert read.floating == floating
    assert _same(read.operations, steps)


def protocol_round_trip(draw):
    """A request has no exponent and reads back exactly, as does the reply to it."""
    floating = draw(st.booleans())
    step = draw(operations(floating).filter(lambda step: step.name != "clear"))
    request, reply = request_line(step), format_answer(step.expected).encode()
    assert re.fullmatch(r"[a-z_]+( -?\d+([./]\d+)?)*", request)
    assert _same(parse_operation(request, floating=floating).points, step.points)
    assert _same(parse_reply(step.name, reply, floating=floating), step.expected)


_SHORT_TRACES = [p.read_bytes() for p in trace_paths(CORPUS) if p.stat().st_size < 600]


def damaged_trace(draw):
    """Any bytes, alone or spliced into a trace, are read, or refused with a line number."""
    rows = draw(st.sampled_from([b"", *_SHORT_TRACES])).split(b"\n")
    place = draw(st.integers(0, len(rows) - 1))
    head, arrow, _ = rows[place].partition(draw(st.sampled_from([b"-> ", b" ", b"\n"])))
    rows[place] = draw(st.sampled_from([head + arrow, b""])) + draw(GARBAGE)
    data = b"\n".join(rows)
    try:
        return check_trace(parse_trace(io.BytesIO(data)))
    except TraceError as error:
        message = str(error)
    assert message.isprintable()
    assert 1 <= int(re.match(r"trace, line (\d+): .", message)[1]) <= len(data.splitlines()) + 1


def garbled_reply(draw):
    """Any bytes in reply to any query are a fault, or an answer that is judged and graded."""
    profile = Profile(
        "garbler",
        EVERY_OPERATION,
        numbers=draw(st.sampled_from(NUMBER_TYPES)),
        collinear=draw(st.sampled_from(["dropped", "allowed"])),
    )
    name = draw(st.sampled_from(QUERIES))
    stored = [(0, 0), (4, 0), (0, 4), (1, 1)][: draw(st.integers(1, 4))]
    query = Operation(name, ((4, 4), (0, 1), (1, 0))[: SIGNATURES[name].points])
    plan = make_plan([*(Operation("insert", (point,)) for point in stored), query], profile)
    reply = parse_reply(name, draw(GARBAGE), floating=profile.values.floating)
    verdict = compare(plan, [*["ok"] * len(stored), reply])
    if isinstance(reply, Fault):
        assert [failure.kind for failure in verdict.failures] == [reply.kind]
        assert reply.detail
    else:
        assert verdict.checked == 1
        assert all(grade(failure).name and failure.actual for failure in verdict.failures)


_JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text() | st.sampled_from(WORDS),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.text(), inner, max_size=2),
    max_leaves=3,
)


def garbled_profile(draw):
    """Any reply to `hello` is a profile that survives a round trip, or is refused in one line."""
    record = Profile("name", EVERY_OPERATION).as_json()
    record[draw(st.sampled_from(list(record)))] = draw(_JSON)
    text = draw(st.just(json.dumps(record)) | _JSON.map(json.dumps) | st.text())
    try:
        profile = parse_profile(text)
    except AuditError as error:
        message = str(error)
    else:
        assert parse_profile(json.dumps(profile.as_json())) == profile
        return
    assert message.isprintable()


PROPERTIES = (trace_round_trip, protocol_round_trip, damaged_trace, garbled_reply, garbled_profile)
