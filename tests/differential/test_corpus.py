import pytest

from adversarial._judge.claims import check_trace
from adversarial._judge.plan import make_plan
from adversarial._model.trace import CORPUS, read_trace, trace_paths
from oracles import GrahamHull
from tests.support.differential import DOUBLES, EXACT, assert_builds_follow

pytestmark = [pytest.mark.differential, pytest.mark.no_cover]


@pytest.fixture(params=trace_paths(CORPUS), ids=lambda path: path.stem)
def trace(request):
    return read_trace(request.param)


def test_a_trace_explains_itself_and_claims_only_what_the_oracle_says(trace):
    assert trace.comments
    assert any(operation.expected is not None for operation in trace.operations)
    check_trace(trace)


def test_both_builds_give_the_answers_of_a_trace(trace):
    plan = make_plan(trace.operations, DOUBLES, GrahamHull)
    if plan.skipped:  # some number is no double
        plan = make_plan(trace.operations, EXACT, GrahamHull)
    assert not plan.skipped
    assert_builds_follow(plan)
