"""Lines to and from one run of a subject, whatever it does with its end of the pipes."""

import math
import os
import select
import subprocess
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress

from adversarial._errors import Interrupted, excerpt
from adversarial._model.numerals import MAX_LINE_LENGTH
from adversarial.faults import Fault, Flood, ProtocolViolation
from adversarial.subjects._last_words import KEPT
from adversarial.subjects._limits import MEGABYTE, Pace
from adversarial.subjects._process_tree import ProcessTree
from adversarial.subjects._replies import death
from adversarial.subjects._watch import TICK, Watch

MAX_STDERR_PER_REPLY = 4 * MEGABYTE
_READ_SIZE = 1 << 16
_PIPE_SIZE = 1 << 18
_EXIT_WAIT = 1.0


class Pipe:
    def __init__(
        self,
        command: Sequence[str],
        environment: Mapping[str, str],
        memory_mb: int,
        stop: Callable[[], bool],
    ) -> None:
        self._tree = ProcessTree(command, environment)
        self._watch = Watch(self._tree, memory_mb)
        self._stop = stop
        leader = self._tree.leader
        assert leader.stdin
        assert leader.stdout
        assert leader.stderr
        self._stdin, self._stdout = leader.stdin.fileno(), leader.stdout.fileno()
        self._stderr = leader.stderr.fileno()
        self._poll = select.poll()
        for descriptor in (self._stdin, self._stdout, self._stderr):
            os.set_blocking(descriptor, False)
        self._poll.register(self._stdout, select.POLLIN)
        self._poll.register(self._stderr, select.POLLIN)
        _widen(self._stdin, self._stdout)
        self._unsent = bytearray()
        self._lines: list[bytes] = []  # read, but not yet received
        self._partial = bytearray()
        self._stderr_tail = bytearray()
        self._stderr_count = 0
        self.longest_wait = 0.0

    def close(self) -> None:
        self._tree.kill()

    def send(self, requests: bytes) -> None:
        """Never blocks. What the pipe has no room for goes out during `receive`."""
        self._unsent += requests
        self._write()

    def receive(
        self, count: int, pace: Pace, give_up_at: float = math.inf
    ) -> tuple[list[bytes], Fault | None]:
        """The next `count` lines; or fewer, after a fault or once it is time to give up."""
        lines, fault = self._lines, None
        self._stderr_count = 0
        self._watch.restart()
        heard_at = time.monotonic()
        while len(lines) < count and not fault:
            if self._stop():
                raise Interrupted
            before = len(lines)
            fault = self._read(TICK / 20 if self._unsent else TICK)
            self._write()
            if len(lines) > before:
                now = time.monotonic()
                self.longest_wait, heard_at = max(self.longest_wait, now - heard_at), now
                self._stderr_count = 0
                self._watch.restart()
            fault = fault or self._watch.fault(pace)
            if len(lines) > before and heard_at > give_up_at:
                break
        received, self._lines = lines[: count - bool(fault)], lines[count:]
        return received, fault

    def ask(
        self, requests: Sequence[str], pace: Pace, give_up_at: float = math.inf
    ) -> tuple[list[bytes], Fault | None]:
        """Send, receive, and take any further output for a fault."""
        self._stderr_tail.clear()
        self.send(("\n".join(requests) + "\n").encode())
        lines, fault = self.receive(len(requests), pace, give_up_at)
        if len(lines) == len(requests) and (self._lines or self._partial.strip()):
            return lines[:-1], _stray(b" ".join([*(lines + self._lines)[-2:], self._partial]))
        return lines, fault

    def listen(self, seconds: float) -> Fault | None:
        """A fault if the subject speaks unasked."""
        self._read(seconds)
        return _stray(self._lines[0]) if self._lines else None

    @property
    def silence(self) -> float:
        return self._watch.silence

    def _write(self) -> None:
        try:
            if self._unsent:
                del self._unsent[: os.write(self._stdin, self._unsent)]
        except BlockingIOError:
            pass
        except BrokenPipeError:  # reading will tell what became of it
            self._unsent.clear()

    def _read(self, seconds: float) -> Fault | None:
        ready = dict(self._poll.poll(seconds * 1000))
        if self._stderr in ready:
            self._read_stderr()
            if self._stderr_count > MAX_STDERR_PER_REPLY:
                return Flood("a flood on stderr", fatal=True)
        if self._stdout not in ready:
            # A descendant may hold the pipe open after the subject itself has died.
            return self._cause_of_death() if self._tree.leader.poll() else None
        data = os.read(self._stdout, _READ_SIZE)
        if not data:
            return self._cause_of_death()
        self._partial += data
        if b"\n" in data:
            *complete, rest = bytes(self._partial).split(b"\n")
            self._lines += complete
            self._partial = bytearray(rest)
        if len(self._partial) > MAX_LINE_LENGTH:
            return Flood("a flood on stdout, with no end of line", fatal=True)
        return None

    def _read_stderr(self) -> None:
        with suppress(BlockingIOError):
            data = os.read(self._stderr, _READ_SIZE)
            self._stderr_count += len(data)
            self._stderr_tail += data
            del self._stderr_tail[:-KEPT]
            if not data:
                with suppress(KeyError):
                    self._poll.unregister(self._stderr)

    def _cause_of_death(self) -> Fault:
        try:
            status = self._tree.leader.wait(_EXIT_WAIT)
        except subprocess.TimeoutExpired:
            return ProtocolViolation("it closed its stdout", fatal=True)
        self._read_stderr()
        return death(status, self._stderr_tail.decode(errors="replace"))


def _widen(*descriptors: int) -> None:
    """Let the subject work further ahead of us, where the system allows it."""
    with suppress(ImportError, AttributeError, OSError):
        import fcntl

        for descriptor in descriptors:
            fcntl.fcntl(descriptor, fcntl.F_SETPIPE_SZ, _PIPE_SIZE)


def _stray(output: bytes) -> Fault:
    text = excerpt(output.decode(errors="replace").strip())
    return ProtocolViolation(f"more lines than requests: {text}", fatal=True)
