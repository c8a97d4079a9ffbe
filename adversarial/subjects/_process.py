"""A subject in its own process, restarted after whatever ends it."""

import math
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

from adversarial._errors import AuditError, excerpt
from adversarial._model.operations import Operation
from adversarial._model.profile import parse_profile
from adversarial.faults import Fault, Hang
from adversarial.subjects._batches import LARGEST_BATCH, batches
from adversarial.subjects._limits import Limits, Pace
from adversarial.subjects._pipe import Pipe
from adversarial.subjects._process_tree import kill_strays, subject_environment
from adversarial.subjects._replies import HELLO, reply_to, request_line
from adversarial.subjects._subject import Reply

REQUESTS_PER_PROCESS = 1_000_000  # then it is replaced, so that a slow leak cannot add up
OVERTIME = 0.5  # seconds that a batch may run past the end of its trace's time
_LEAST_TIMEOUT = 0.05
_TIMEOUT_FACTOR = 10
_HASTY_GROWTH_MB = 96
_PROTOCOL_HINT = (
    ". A --command speaks the subject protocol: it answers each line with one line, first"
    f" {HELLO!r} with its profile (see docs/formats.md). For a program that reads points, prints"
    " their hull and exits, use --program"
)


@dataclass(frozen=True)
class Launch:
    """How to start a subject. `arguments` name it to `fdh-audit`, for the replay command."""

    command: Sequence[str]
    arguments: Sequence[str]
    environment: Mapping[str, str] = field(default_factory=dict)
    settings: Mapping[str, Any] = field(default_factory=dict)  # of keys of its profile
    baseline: "Launch | None" = None  # an older version, whose own faults do not count

    @property
    def name(self) -> str:
        """What the user called it."""
        return self.arguments[:2][-1]


class ProcessSubject:
    def __init__(
        self, launch: Launch, limits: Limits, stop: Callable[[], bool] = lambda: False
    ) -> None:
        self.limits = limits
        self.requests_sent = 0  # to the running process
        self.start_seconds = math.inf  # the least that a start has taken
        self.launch = launch
        self._stop = stop
        self._environment = subject_environment(limits.memory_mb, launch.environment)
        self._largest_batch = LARGEST_BATCH
        self._pipe: Pipe | None = None
        try:
            self.profile = parse_profile(self._start()[1], launch.settings)
        except BaseException:
            self.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def takes_pipelining(self) -> bool:
        return self._largest_batch > 1

    @property
    def takes_blocks(self) -> bool:
        """Whether it answers however many requests it is sent at once, without falling silent."""
        return self._largest_batch == LARGEST_BATCH

    @property
    def takes_sets(self) -> bool:
        """Whether its whole hull may be asked for after any insertions, many sets at a time."""
        profile = self.profile
        is_free = profile.side == "both" and profile.insertions != "increasing-x"
        return is_free and "vertices" in profile.operations and self.takes_blocks

    def hastened(self, pace: Pace, wait: float) -> Pace:
        """For a subject that is known to hang or run away, and whose replies take about so long.

        It gives up far sooner, so it only raises suspicions; a full wait has to confirm them. A
        process that has just started may be slow, and is given as long again as it took to start.
        """
        timeout = min(pace.timeout, max(_LEAST_TIMEOUT, self.start_seconds, _TIMEOUT_FACTOR * wait))
        return replace(pace, timeout=timeout, growth_mb=_HASTY_GROWTH_MB)

    def close(self) -> None:
        self.end_process()
        kill_strays(self._environment)

    def refresh(self) -> None:
        """The next request goes to a process that has run nothing."""
        if self.requests_sent:
            self.end_process()

    def end_process(self) -> None:
        if self._pipe:
            self._pipe.close()
        self._pipe, self.requests_sent = None, 0

    def pipe_for(self, requests: int) -> Pipe:
        """The running process's pipe, for a caller that is about to send so many requests."""
        pipe = self._pipe or self._start()[0]
        self.requests_sent += requests
        return pipe

    def exchange(self, steps: Sequence[Operation], pace: Pace | None = None) -> list[Reply]:
        """The replies to `steps`. They stop short at a fatal fault, a failed update or time-out."""
        pace = pace or Pace(self.limits.deadline)
        replies = self._run(steps, pace)
        fault = _fatal(replies)
        if (
            not fault
            or not self.takes_pipelining
            or len(steps) - len(replies) < pace.lock_step_tail
        ):
            return replies
        # Replies still in the subject's buffer died with it, so go again one request at a time.
        sent = [i for i in range(len(steps)) if i >= len(replies) or replies[i] is not None]
        sent = [i for i in sent if i < len(replies) + LARGEST_BATCH]
        careful = replace(pace, seconds=max(4 * pace.seconds, 5), lock_step_tail=len(sent))
        again = dict(zip(sent, self._run([steps[i] for i in sent], careful), strict=False))
        retried = [again.get(i) for i in range(max(again, default=-1) + 1)]
        if _fatal(retried):
            return retried
        if isinstance(fault, Hang):  # it was only the batch as a whole that took too long
            self._largest_batch = max(1, self._largest_batch // 16)
            return retried
        return replies

    def _run(self, steps: Sequence[Operation], pace: Pace) -> list[Reply]:
        if self.requests_sent > REQUESTS_PER_PROCESS:
            self.end_process()
        pipe = self.pipe_for(len(steps))
        pipe.longest_wait = 0.0
        try:
            replies = self._converse(pipe, steps, pace)
        except BaseException:
            self.end_process()
            raise
        if _fatal(replies):
            self.end_process()
        return replies

    def _converse(self, pipe: Pipe, steps: Sequence[Operation], pace: Pace) -> list[Reply]:
        floating = self.profile.values.floating
        give_up_at = time.monotonic() + pace.seconds + OVERTIME
        replies: list[Reply] = []
        for batch in batches(steps, pace, self._largest_batch):
            lines, fault = pipe.ask([request_line(steps[i]) for i in batch], pace, give_up_at)
            for position, index in enumerate(batch):
                step = steps[index]
                reply: Reply = fault
                if position < len(lines):
                    reply = reply_to(step, lines[position], floating=floating)
                replies += [None] * (index - len(replies))
                replies.append(reply)
                if reply is None or (isinstance(reply, Fault) and _ends_trace(step, reply)):
                    if fault or len(lines) < len(batch) or step.name == "clear":
                        self.end_process()
                    return replies
        if pace.linger and replies and (stray := pipe.listen(pace.linger)):
            replies[-1] = stray
        return replies

    def _start(self) -> tuple[Pipe, str]:
        launch, limits, started = self.launch, self.limits, time.monotonic()
        self._pipe = Pipe(launch.command, self._environment, limits.memory_mb, self._stop)
        lines, fault = self._pipe.ask([HELLO], Pace(limits.starting_deadline))
        reply = fault.detail if fault else lines[0].decode("utf-8-sig", errors="replace").strip()
        if fault or not reply.startswith("{"):
            self.end_process()
            hint = "; is each reply flushed?" if isinstance(fault, Hang) else ""
            if launch.arguments[0] == "--command":
                hint += _PROTOCOL_HINT
            name, words = excerpt(launch.name, 200), reply.removeprefix("error ")
            if not fault and words == reply:
                words = f"the profile must be one JSON object, not {excerpt(reply)}"
            raise AuditError(f"{name} did not start: {'; '.join(words[:1500].splitlines())}{hint}")
        self.start_seconds = min(self.start_seconds, time.monotonic() - started)
        return self._pipe, reply


def _fatal(replies: Sequence[Reply]) -> Fault | None:
    last = replies[-1] if replies else None
    return last if isinstance(last, Fault) and last.fatal else None


def _ends_trace(step: Operation, fault: Fault) -> bool:
    """After a failed update the subject's points are unknown."""
    return fault.fatal or not step.is_query
