"""What an audit shows at a glance: the operations that were audited, and a verdict by domain."""

from collections.abc import Iterable, Sequence

from adversarial._judge.grading import grade, has_ordinary_numbers, has_small_integers
from adversarial._judge.lattice import LatticeHull
from adversarial._judge.plan import stored_after
from adversarial._judge.trial import require_second_opinion
from adversarial._judge.verdict import Failure, Verdict
from adversarial._model.diagnosis import SMALL_INTEGERS
from adversarial._model.findings import (
    DOMAINS,
    FAR_WRONG,
    NOT_TRIED,
    OFF_BY_ROUNDING,
    RIGHT,
    VERDICTS,
    WRONG,
)
from adversarial._model.operations import ENVELOPE_QUERIES, SIGNATURES, Operation
from adversarial._model.profile import Profile

_SMALL, _ORDINARY, _FLAT, _EXTREME = DOMAINS
_OPENING = 200  # steps of a trace, from which a few answers are taken to see what was tried
_SAMPLES = 4


class Scorecard:
    def __init__(self, profile: Profile) -> None:
        self.verdicts = dict.fromkeys(DOMAINS, NOT_TRIED)
        self.has_rounding = False  # a harmless error, in any domain
        self._profile = profile
        self._operations: set[str] = set()

    @property
    def audited(self) -> list[str]:
        return [name for name in SIGNATURES if name in self._operations and name != "clear"]

    def add_answers(self, verdict: Verdict) -> None:
        steps = verdict.steps
        answered = [index for index in range(len(steps)) if index not in verdict.unanswered]
        self._operations.update(steps[index].name for index in answered)
        if NOT_TRIED in self.verdicts.values():
            asked = [index for index in answered[:_OPENING] if is_geometry(steps[index].name)]
            for index in asked[:: -1 - len(asked) // _SAMPLES]:
                self._record(self._domain(steps[: index + 1]), RIGHT)

    def add_failure(self, failure: Failure) -> None:
        """A fatal fault must have been confirmed, and traced to its step."""
        self._operations.add(failure.step.name)
        verdict = FAR_WRONG
        if failure.is_wrong_answer and grade(failure).harm == 0:
            verdict = WRONG if grade(failure).name == SMALL_INTEGERS else OFF_BY_ROUNDING
        self.has_rounding |= verdict == OFF_BY_ROUNDING
        if self._record(self._domain(failure.steps), verdict) and failure.is_wrong_answer:
            require_second_opinion(failure)

    def _record(self, domain: str, verdict: str) -> bool:
        before = self.verdicts[domain]
        self.verdicts[domain] = worst_verdict([before, verdict])
        return self.verdicts[domain] != before

    def _domain(self, steps: Sequence[Operation]) -> str:
        stored = stored_after(steps, self._profile)
        if not has_ordinary_numbers(steps, stored):
            return _EXTREME
        figure = steps[-1].points if steps[-1].name == "orientation" else stored
        is_of_a_hull = steps[-1].is_query and steps[-1].name not in ENVELOPE_QUERIES
        if is_of_a_hull and len(LatticeHull(figure).vertices()) < 3:
            return _FLAT
        return _SMALL if has_small_integers(steps) else _ORDINARY


def worst_verdict(verdicts: Iterable[str]) -> str:
    return max(verdicts, key=VERDICTS.index)


def is_geometry(name: str) -> bool:
    return Operation(name).is_query and name not in ("len", "count")
