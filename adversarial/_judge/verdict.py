"""Run a plan on a subject and compare every answer."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from adversarial._judge.conventions import accepts, in_subject_numbers, opened
from adversarial._judge.plan import Plan, follow, stored_after
from adversarial._model.numerals import Point
from adversarial._model.operations import (
    Answer,
    Operation,
    format_answer,
)
from adversarial.faults import Fault, ProtocolViolation, WrongAnswer
from adversarial.subjects._replies import reply_to
from adversarial.subjects._subject import Reply, Subject

REFUSED = "the subject raised an error that it documents"


@dataclass(frozen=True, eq=False)
class Failure:
    """Step `index` of `plan` went wrong. A `WrongAnswer` comes with that answer as a value."""

    plan: Plan
    index: int
    fault: Fault
    answer: Answer | None = None
    remark: str = ""

    @property
    def kind(self) -> str:
        return self.fault.kind

    @property
    def is_wrong_answer(self) -> bool:
        return isinstance(self.fault, WrongAnswer)

    @property
    def step(self) -> Operation:
        return self.plan.steps[self.index]

    @property
    def steps(self) -> list[Operation]:
        return self.plan.steps[: self.index + 1]

    @cached_property
    def stored(self) -> list[Point]:
        """The distinct points that the subject should hold after the failing step."""
        return list(stored_after(self.steps, self.plan.profile))

    @property
    def figure(self) -> Sequence[Point]:
        """The points whose hull the answer is about. A predicate stores none."""
        return self.step.points if self.step.name == "orientation" else self.stored

    @property
    def actual(self) -> str:
        return self.fault.detail


@dataclass
class Verdict:
    checked: int = 0
    failures: list[Failure] = field(default_factory=list)
    skipped: Counter[str] = field(default_factory=Counter)
    answered: int = 0  # steps, updates included
    ended_early: bool = False  # by a fault
    steps: Sequence[Operation] = ()  # that were sent
    unanswered: set[int] = field(default_factory=set)  # of those, by index


def judge(plan: Plan, subject: Subject) -> Verdict:
    return compare(plan, subject.exchange(plan.steps))


def compare(plan: Plan, replies: Sequence[Reply]) -> Verdict:
    """The replies may stop short. After a failed update the state is unknown, so judging ends."""
    profile, verdict = plan.profile, Verdict(skipped=plan.skipped.copy(), steps=plan.steps)
    verdict.unanswered = set(range(len(plan.steps)))
    stored: Counter[Point] = Counter()
    for index, (step, reply) in enumerate(zip(plan.steps, replies, strict=False)):
        follow(stored, step, profile)
        if reply is None:
            continue
        if isinstance(reply, Fault):
            if isinstance(reply, ProtocolViolation):
                _forget_shifted_answers(verdict, index)
            if not reply.fatal and any(text in reply.detail for text in profile.documented_errors):
                verdict.skipped[REFUSED] += 1
            else:
                verdict.failures.append(Failure(plan, index, reply))
            if reply.fatal or not step.is_query:
                verdict.ended_early = True
                break
            continue
        verdict.answered += 1
        verdict.unanswered.remove(index)
        if step.is_query or step.name == "discard":
            verdict.checked += 1
            answer = opened(step, in_subject_numbers(step, reply, profile), profile)
            if not accepts(step, answer, profile, stored):
                fault = WrongAnswer(format_answer(answer))
                verdict.failures.append(Failure(plan, index, fault, answer))
    return verdict


def compare_lines(plan: Plan, lines: Sequence[bytes]) -> Verdict:
    """As `compare`, for replies that are still the protocol's lines."""
    floating = plan.profile.values.floating
    pairs = zip(plan.steps, lines, strict=False)
    return compare(plan, [reply_to(step, line, floating=floating) for step, line in pairs])


def _forget_shifted_answers(verdict: Verdict, index: int) -> None:
    """A stray line shifts the answers after it, until an update fails to get its `ok`."""
    while verdict.failures:
        last = verdict.failures[-1]
        between = last.plan.steps[last.index : index]
        if not last.is_wrong_answer or not all(step.is_query for step in between):
            return
        index = verdict.failures.pop().index
