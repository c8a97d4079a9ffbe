import shlex
import sys
from pathlib import Path
from random import Random

import pytest

from adversarial import static_subject
from adversarial._judge.plan import stored_after
from adversarial._judge.verdict import judge
from adversarial._model.profile import Profile
from adversarial._search.schedule import Shard, cases
from adversarial._search.thinning import thinned
from adversarial.families import FAMILIES
from adversarial.families._script import draw_plan
from adversarial.pytest_helper import differential_test
from adversarial.subjects._program import vertices_reply
from adversarial.subjects._replies import parse_reply
from adversarial.subjects._subject import InProcess
from tests.adversarial.subjects.functions import chain, cross, exact_cross

CONTEST = Path(__file__).with_name("contest.py")


def contest(manner):
    return shlex.join([sys.executable, "-S", str(CONTEST), manner])


def program(manner):
    return ["--program", contest(manner), "--profile", "numbers=int64"]


test_a_program_under_pytest = differential_test(
    program=contest("counted"), profile={"numbers": "int64", "flat": True}, families=["tenths"]
)


def reply(script, rows=()):
    line = vertices_reply(["sh", "-c", script], rows)
    assert "\n" not in line
    return parse_reply("vertices", line.encode(), floating=False)


@pytest.mark.parametrize(
    ("printed", "ring"),
    [
        ("", ()),
        ("0\n", ()),
        ("1 2", ((1, 2),)),
        ("2\r\n\r\n 1\t2 \r\n3.0 4e1\r\n", ((1, 2), (3, 40))),
        ("2\n1 2\n3 4\n1 2\n", ((1, 2), (3, 4), (1, 2))),
    ],
)
def test_the_vertices_come_with_or_without_a_count(printed, ring):
    assert reply(f"printf %s {shlex.quote(printed)}") == ring


def test_the_points_go_in_after_their_count():
    assert reply("cat", ["1 2", "3 4"]) == ((1, 2), (3, 4))


@pytest.mark.parametrize(
    ("script", "kind", "words"),
    [
        ("echo 2; echo 1 2", "protocol", "count is 2"),
        ("echo 1 2 3", "protocol", "'X Y'"),
        ("echo error here", "protocol", "not a number"),
        ("yes 1 2", "protocol", "flood"),
        ("echo 1 2; echo why >&2; echo '  at frame' >&2; exit 3", "crash", "exit status 3: why"),
        ("echo std::bad_alloc >&2; exit 1", "memory", "bad_alloc"),
    ],
)
def test_what_else_a_program_does_is_a_fault(script, kind, words):
    fault = reply(script)
    assert fault.kind == kind
    assert words in fault.detail


@pytest.mark.parametrize("manner", ["counted", "bare", "closed"])
@pytest.mark.heavy
def test_a_right_program_passes(audited, manner):
    result = audited(*program(manner))
    assert (result.code, result.findings) == (0, [])


@pytest.mark.heavy
def test_a_wrong_program_gives_a_finding_that_replays(audited, fdh_audit):
    (finding,) = audited(*program("collinear"), "--first").findings
    assert (finding["kind"], finding["operations"]) == ("wrong", 5)
    assert fdh_audit("replay", "fdh-report/findings", *program("collinear")).code == 1
    assert fdh_audit("replay", "fdh-report/findings", *program("counted")).code == 0


@pytest.mark.parametrize(("manner", "words"), [("aborts", "two is too few"), ("hangs", "hang")])
@pytest.mark.heavy
def test_a_crash_and_a_hang_are_told_apart(fdh_audit, manner, words):
    Path("two.trace").write_text("fdh-trace 1 exact\ninsert 0 0\ninsert 1 1\nvertices\n")
    result = fdh_audit("replay", "two.trace", *program(manner), "--deadline", 0.2)
    assert result.code == 1
    assert words in result.out


@pytest.mark.parametrize("command", ["./absent", f"{sys.executable} -S absent.py"])
def test_a_program_that_never_works_is_no_finding(audited, command):
    result = audited("--program", command)
    assert result.code == 2
    assert "absent" in result.err


@pytest.mark.parametrize("command", ["false", "echo 0"])
def test_a_command_that_does_not_answer_hello_is_told_of_both_ways(audited, command):
    result = audited("--command", command)
    assert result.code == 2
    assert "protocol" in result.err
    assert "--program" in result.err


@pytest.mark.heavy
def test_a_program_that_wants_integers_is_told_how_to_say_so(audited):
    result = audited("--program", contest("counted"), "--first", families=["tenths"])
    assert (result.code, "numbers=int64" in result.out) == (1, True)


def sorted_by_x_alone(points):
    ranks = {point: rank for rank, point in enumerate(points)}
    return chain(points, key=lambda point: (point[0], ranks[point]))


FAULTS = {
    "keeps collinear points": lambda points: chain(points, lambda *p: exact_cross(*p) or 1),
    "sorts by x alone": sorted_by_x_alone,
    "rounds": lambda points: chain(points, cross),
    "has an epsilon": lambda points: chain(points, lambda *p: exact_cross(*p) - 1e-12),
    "loses a lone point": lambda points: chain(points) * (len(points) > 1),
    "loses a segment": lambda points: chain(points) * (len(chain(points)) != 2),
    "trips on a copy of a vertex": lambda p: [v for v in chain(p) if p.count(v) == 1],
    "holds 64 points": lambda points: chain(points[:64]),
}


@pytest.mark.no_cover
@pytest.mark.parametrize("name", FAULTS)
def test_a_common_fault_shows_in_the_first_round(name):
    profile = Profile("x", ("insert", "remove", "vertices"), static=True, costly=True)
    subject, runs = InProcess(static_subject(FAULTS[name])), 0
    for case in cases(list(FAMILIES.values()), 0, Shard(), rounds=1):
        if not case.is_extra:
            verdict = judge(case.plan(profile), subject)
            runs += verdict.checked
            if verdict.failures:
                break
    assert verdict.failures
    assert runs <= (200 if name == "holds 64 points" else 50)  # the long families come last


def test_a_costly_subject_gets_the_largest_set_and_one_other():
    profile = Profile("x", ("insert", "remove", "vertices"), costly=True)
    plan = draw_plan(FAMILIES["grid-walk"], profile, 0)

    def sets(steps):
        asked = [index for index, step in enumerate(steps) if step.is_query]
        return [stored_after(steps[:index], profile) for index in asked]

    every, (other, largest) = sets(plan.steps), sets(thinned(plan, Random(0)).steps)
    assert other in every
    assert largest in every
    assert largest.total() == max(each.total() for each in every)
