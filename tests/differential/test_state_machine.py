"""Hypothesis drives hulls of both builds beside the Graham scan, with every method."""

import pickle

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from adversarial._model.operations import (
    LISTED_ONLY,
    NEEDS_A_POINT,
    QUERIES,
    SIGNATURES,
    Operation,
    perform,
)
from fdh import ExactHull, FastHull
from oracles import GrahamHull
from tests.support.answer_count import count_answers
from tests.support.differential import BUCKET_SIZES

pytestmark = [pytest.mark.differential, pytest.mark.no_cover]

# The coordinates, and whether the native build takes them.
SETTINGS = {
    "grid": (st.integers(-6, 6), True),
    "doubles": (st.floats(allow_nan=False, allow_infinity=False), True),
    "fractions": (st.fractions(-2, 2, max_denominator=4), False),
}


def machine_for(coordinates, is_native):
    points = st.tuples(coordinates, coordinates)

    class Hulls(RuleBasedStateMachine):
        @initialize(bucket_size=st.sampled_from(BUCKET_SIZES))
        def start(self, bucket_size):
            """The reference is the slow one, so its bucket sizes take turns."""
            self.oracle = GrahamHull()
            self.hulls = [FastHull(bucket_size=size) for size in BUCKET_SIZES if is_native]
            self.hulls.append(ExactHull(bucket_size=bucket_size))

        def ask(self, name, *arguments):
            operation = Operation(name, arguments)
            if operation.is_meaningful and (name not in NEEDS_A_POINT or len(self.oracle)):
                expected = perform(self.oracle, operation)
                for hull in self.hulls:
                    assert perform(hull, operation) == expected
                    count_answers(hull, expected != "ok")

        @rule(batch=st.lists(points, min_size=1, max_size=12))
        def insert(self, batch):
            for point in batch:
                self.ask("insert", point)

        @precondition(lambda self: len(self.oracle))
        @rule(data=st.data(), vertex=st.booleans())
        def remove(self, data, vertex):
            choices = self.oracle.vertices() if vertex else sorted(self.oracle)
            self.ask("remove", data.draw(st.sampled_from(choices)))

        @rule(point=points)
        def discard(self, point):
            self.ask("discard", point)

        @rule(arguments=st.lists(points, min_size=2, max_size=4))
        def query(self, arguments):
            # The oracle is slow at the measures, so they take turns.
            measures = sorted(LISTED_ONLY.intersection(QUERIES))
            measure = measures[(len(self.oracle) + len(arguments)) % len(measures)]
            for name in (name for name in QUERIES if name == measure or name not in LISTED_ONLY):
                self.ask(name, *arguments[: SIGNATURES[name].points])

        @rule(data=st.data(), codes=st.lists(st.sampled_from((1, -1, -1, 0)), max_size=12))
        def apply(self, data, codes):
            """A removal may be impossible, and then the whole batch must leave no mark."""
            known = st.sampled_from(sorted(self.oracle) or [(0, 0)])
            rows = [data.draw(known if code < 0 else points) for code in codes]
            after, answers = GrahamHull(self.oracle), []
            for code, row in zip(codes, rows, strict=True):
                if code == 0:
                    answers.append(after.locate(row))
                elif code == 1:
                    after.insert(row)
                elif not after.discard(row):
                    for hull in self.hulls:
                        with pytest.raises(KeyError):
                            hull.apply(codes, rows)
                    return
            self.oracle = after
            for hull in self.hulls:
                assert hull.apply(codes, rows).tolist() == answers
                count_answers(hull, len(answers))

        @rule(pickled=st.booleans())
        def carry_on_with_copies(self, pickled):
            originals = self.hulls
            self.hulls = [pickle.loads(pickle.dumps(h)) if pickled else h.copy() for h in originals]
            for hull in originals:
                hull.clear()
                assert hull.vertices() == []

        @invariant()
        def agrees(self):
            stored = sorted(self.oracle)
            for hull in self.hulls:
                hull.check()
                assert sorted(hull) == stored
            self.ask("vertices")

    return Hulls


@pytest.mark.parametrize("name", SETTINGS)
@pytest.mark.heavy
def test_any_sequence_of_calls(name, is_long):
    budget = settings(max_examples=1500 if is_long else 70, stateful_step_count=25)
    run_state_machine_as_test(machine_for(*SETTINGS[name]), settings=budget)
