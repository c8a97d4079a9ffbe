"""Keep a subject busy: it answers a few cases while the next are drawn and the last are judged.

The cases in flight are judged in order, a fixed number behind the newest, so that timing changes
no result. When the process dies or falls silent, the replies in its buffer are lost, and any trace
in flight may be the culprit. From then on the traces go one at a time.
"""

from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from statistics import median_low

from adversarial._judge.plan import Plan
from adversarial._judge.trial import run_trial
from adversarial._judge.verdict import Failure, Verdict
from adversarial._model.budget import Budget, Stopwatch
from adversarial._model.operations import Operation
from adversarial._search.schedule import Case
from adversarial._search.style import Style
from adversarial._search.template import Image
from adversarial.faults import Fault, Hang
from adversarial.subjects._limits import Pace, is_runaway
from adversarial.subjects._process import OVERTIME, REQUESTS_PER_PROCESS, ProcessSubject

_IN_FLIGHT = 3  # cases
_CASES_PER_DEEPENING = 6  # the first are judged at once, since most faults show in them
_FAILING_IMAGES = 2  # of one case; its other images would show the same
_REMEMBERED = 16  # traces


@dataclass
class Outcome:
    """The verdicts on a case's traces, or the news that the process is lost.

    A fatal failure may stand at the end of its trace though an earlier step caused it.
    """

    case: Case
    verdicts: list[Verdict] = field(default_factory=list)
    lost: Fault | None = None
    silence: float = 0.0  # seconds that were spent waiting for a reply that never came
    skipped: Mapping[str, int] = field(default_factory=dict)  # by the planner
    sets: int = 0  # that were answered, besides the verdicts


class Stream:
    def __init__(self, subject: ProcessSubject, budget: Budget) -> None:
        self.pace = Pace(subject.limits.deadline)
        self.waiting = Stopwatch()  # for the subject's replies
        self._budget = budget
        self.requests = 0
        self._waits = deque([0.0], maxlen=_REMEMBERED)  # the longest for a reply, in each case
        self._subject = subject
        self._style = Style(floating=subject.profile.values.floating)
        self._in_flight: deque[tuple[Case, list[Image]]] = deque()
        self._recent: deque[Image] = deque(maxlen=_REMEMBERED)
        self._submitted = 0
        self._one_at_a_time = False
        self._has_seen_hang = False

    @property
    def usual_wait(self) -> float:
        return median_low(self._waits)

    def submit(self, case: Case, images: list[Image]) -> Iterator[Outcome]:
        """Send a case, and yield the outcomes that are due."""
        if self._subject.requests_sent > REQUESTS_PER_PROCESS:
            yield from self.drain()
            self._subject.end_process()
        if self._one_at_a_time or not self._subject.takes_blocks:
            yield self._run_singly(case, images)
            return
        requests = b"".join(image.requests for image in images)
        self._subject.pipe_for(sum(map(len, images))).send(requests)
        self._in_flight.append((case, images))
        self._submitted += 1
        if len(self._in_flight) > min(_IN_FLIGHT, self._submitted // _CASES_PER_DEEPENING):
            yield from self._collect()

    def drain(self) -> Iterator[Outcome]:
        """Yield the outcomes of all cases in flight, which leaves the subject free."""
        while self._in_flight:
            yield from self._collect()

    def history(self) -> Callable[[], list[Operation]]:
        """The last traces that were judged, oldest first. They are planned only on demand."""
        return partial(_steps_of, tuple(self._recent))

    def _collect(self) -> Iterator[Outcome]:
        case, images = self._in_flight[0]
        lines, lost = self._receive(sum(map(len, images)))
        outcome, start = Outcome(case), 0
        for image in images:
            verdict = self._judge(image, lines[start : start + len(image)])
            start += len(image)
            lost = lost or next((f.fault for f in verdict.failures if f.fault.fatal), None)
            outcome.verdicts.append(verdict)
            if start > len(lines) or _failing(outcome) == _FAILING_IMAGES:
                break
        if lost:
            suspects, self._in_flight, self._one_at_a_time = self._in_flight, deque(), True
            silence = self._subject.pipe_for(0).silence
            self._subject.end_process()
            yield Outcome(case, lost=lost, silence=silence)
            yield from self._recover(suspects, lost)
            return
        self._in_flight.popleft()
        if len(lines) < sum(map(len, images)):  # the time is up
            self._in_flight.clear()
            self._subject.end_process()
        yield outcome

    def _recover(
        self, suspects: Sequence[tuple[Case, list[Image]]], lost: Fault
    ) -> Iterator[Outcome]:
        """Run the cases in flight again. If none is fatal now, all of them are the trace."""
        pace = self.pace
        self.pace = self._subject.hastened(pace, self.usual_wait) if is_runaway(lost) else pace
        try:
            outcomes = [self._run_singly(*suspect) for suspect in suspects]
        finally:
            self.pace = pace
        if not any(map(_is_fatal, outcomes)):
            steps = _steps_of([image for _, images in suspects for image in images])
            failure = Failure(Plan(self._subject.profile, steps), len(steps) - 2, lost)
            outcomes[0].verdicts.append(Verdict(failures=[failure]))
        yield from outcomes

    def _run_singly(self, case: Case, images: list[Image]) -> Outcome:
        outcome = Outcome(case)
        for image in images:
            if _is_fatal(outcome) or (outcome.verdicts and not self._budget.left):
                break
            outcome.verdicts.append(self._run_one(image))
            if _failing(outcome) == _FAILING_IMAGES:
                break
        return outcome

    def _run_one(self, image: Image) -> Verdict:
        subject = self._subject
        if not subject.takes_blocks:
            return run_trial(subject, image.plan.steps[1:-1], self.pace)
        subject.pipe_for(len(image)).send(image.requests)
        lines, lost = self._receive(len(image))
        verdict = self._judge(image, lines)
        is_fatal = any(failure.fault.fatal for failure in verdict.failures)
        if len(lines) < len(image) or is_fatal:
            subject.end_process()
        if isinstance(lost, Hang) and not is_fatal and not self._has_seen_hang:
            # The subject may only be one that stalls on pipelined requests, which this finds out.
            verdict = run_trial(subject, image.plan.steps[1:-1], self.pace)
            self._has_seen_hang = any(isinstance(f.fault, Hang) for f in verdict.failures)
        elif lost and not is_fatal:
            last = Failure(image.plan, len(image) - 2, lost)
            verdict = replace(verdict, failures=[*verdict.failures, last], ended_early=True)
        return verdict

    def _receive(self, count: int) -> tuple[list[bytes], Fault | None]:
        pipe = self._subject.pipe_for(0)
        with self.waiting:
            received = pipe.receive(count, self.pace, self._budget.ends_at + OVERTIME)
        self.requests += count
        self._waits.append(pipe.longest_wait)
        pipe.longest_wait = 0.0
        return received

    def _judge(self, image: Image, lines: list[bytes]) -> Verdict:
        self._recent.append(image)
        verdict = image.judge(lines, self._style)
        verdict.steps = verdict.steps or image.template.steps
        return verdict


def _failing(outcome: Outcome) -> int:
    return sum(bool(verdict.failures) for verdict in outcome.verdicts)


def _is_fatal(outcome: Outcome) -> bool:
    return any(failure.fault.fatal for verdict in outcome.verdicts for failure in verdict.failures)


def _steps_of(images: Sequence[Image]) -> list[Operation]:
    return [step for image in images for step in image.plan.steps]
