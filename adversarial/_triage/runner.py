"""Run one trace on the subject for the triage, once or many times over."""

from collections.abc import Sequence
from dataclasses import replace

from adversarial._judge.gate import Gate
from adversarial._judge.plan import Plan
from adversarial._judge.trial import between_resets, run_trial
from adversarial._judge.verdict import Failure, compare_lines
from adversarial._model.operations import Operation
from adversarial.faults import Fault
from adversarial.subjects._limits import Pace
from adversarial.subjects._process import ProcessSubject
from adversarial.subjects._replies import request_line

_LOCK_STEP_TAIL = 400
_REQUESTS_AT_ONCE = 20_000
_PROBES = 6


class Runner:
    """`places_faults` is for a trace that should end the process: only requests that wait for each
    other's replies show which of them did. Among repeats it is put down to the last step."""

    def __init__(
        self, subject: ProcessSubject, gate: Gate, pace: Pace, *, places_faults: bool
    ) -> None:
        self.subject = subject
        self._gate = gate
        self._pace = pace
        self._places_faults = places_faults

    def failures(self, steps: Sequence[Operation], repeats: int = 1) -> list[Failure]:
        """The failures that `repeats` runs show and the gate admits. The process is kept."""
        repeats = max(1, min(repeats, _REQUESTS_AT_ONCE // (len(steps) + 2)))
        if self.subject.takes_blocks and (repeats > 1 or not self._places_faults):
            return self._gate.admitted(self._pipelined(steps, repeats))
        pace = replace(self._pace, lock_step_tail=_LOCK_STEP_TAIL * self._places_faults)
        runs = (run_trial(self.subject, steps, pace).failures for _ in range(repeats))
        return self._gate.admitted(next(filter(None, runs), []))

    def failures_afresh(self, steps: Sequence[Operation]) -> list[Failure]:
        self.subject.refresh()
        return self.failures(steps)

    def answers_vary(self, steps: Sequence[Operation]) -> bool:
        """Whether a few runs of one trace get different replies, which shows hidden state."""
        if not self.subject.takes_blocks or _PROBES * len(steps) > _REQUESTS_AT_ONCE:
            return False
        return len(self._distinct_runs(between_resets(steps), _PROBES)[0]) > 1

    def _pipelined(self, steps: Sequence[Operation], repeats: int) -> list[Failure]:
        plan = Plan(self.subject.profile, between_resets(steps))
        runs, lost = self._distinct_runs(plan.steps, repeats)
        failures = [failure for run in runs for failure in compare_lines(plan, run).failures]
        if any(failure.fault.fatal for failure in failures):
            self.subject.end_process()
        return [*failures, Failure(plan, len(plan.steps) - 2, lost)] if lost else failures

    def _distinct_runs(
        self, steps: Sequence[Operation], repeats: int
    ) -> tuple[list[tuple[bytes, ...]], Fault | None]:
        size, requests = len(steps), list(map(request_line, steps)) * repeats
        try:
            lines, lost = self.subject.pipe_for(len(requests)).ask(requests, self._pace)
        except BaseException:
            self.subject.end_process()
            raise
        if lost:
            self.subject.end_process()
        runs = (tuple(lines[start : start + size]) for start in range(0, len(lines), size))
        return list(dict.fromkeys(runs)), lost
