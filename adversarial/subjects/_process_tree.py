"""A subject's processes: started together, measured together, and never left behind."""

import os
import signal
import subprocess
import time
import uuid
from collections.abc import Mapping, Sequence
from contextlib import suppress
from importlib.util import find_spec
from typing import NamedTuple

import psutil

from adversarial._errors import AuditError, excerpt

_MARK = "FDH_AUDIT_SUBJECT"
# Its input ends when the auditor does, even by SIGKILL.
_WATCHDOG = 'read -r _; kill -s KILL -- "-$1"'
_HEAP_SHARE = 0.7
_BRIEF_SECONDS = 0.1


def require_posix() -> None:
    if os.name != "posix" or not find_spec("fcntl"):
        raise AuditError(
            "the auditor needs a POSIX system, such as Linux or macOS, for process groups and "
            "fcntl. On Windows, run it under WSL. The fdh library and command need neither."
        )


class Usage(NamedTuple):
    resident: int
    cpu_seconds: float
    runnable: bool


class ProcessTree:
    def __init__(self, command: Sequence[str], environment: Mapping[str, str]) -> None:
        require_posix()
        pipe = subprocess.PIPE
        try:
            self.leader = subprocess.Popen(
                command,
                stdin=pipe,
                stdout=pipe,
                stderr=pipe,
                env=environment,
                start_new_session=True,
            )
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", None) or error
            raise AuditError(f"cannot start {excerpt(command[0], 200)}: {reason}") from None
        self._watchdog = subprocess.Popen(
            ["/bin/sh", "-c", _WATCHDOG, "watchdog", str(self.leader.pid)],
            stdin=pipe,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        self._started_at = time.monotonic()
        self._members = [psutil.Process(self.leader.pid)]
        with suppress(psutil.Error, AttributeError):  # shrinking a crash would dump many cores
            self._members[0].rlimit(psutil.RLIMIT_CORE, (0, 0))

    def find_descendants(self) -> None:
        """This reads the whole process table, so it is done less often than `usage`."""
        with suppress(psutil.Error):
            found = self._members[0].children(recursive=True)
            self._members[1:] = {*found, *filter(psutil.Process.is_running, self._members[1:])}

    def usage(self) -> Usage:
        resident, cpu_seconds, runnable = 0, 0.0, False
        for member in self._members:
            with suppress(psutil.Error), member.oneshot():
                resident += member.memory_info().rss
                cpu_seconds += sum(member.cpu_times()[:2])
                runnable |= member.status() in (psutil.STATUS_RUNNING, psutil.STATUS_DISK_SLEEP)
        return Usage(resident, cpu_seconds, runnable)

    def kill(self) -> None:
        # Shrinking starts hundreds of brief processes. Their strays are left to `kill_strays`.
        if time.monotonic() - self._started_at > _BRIEF_SECONDS:
            self.find_descendants()
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self.leader.pid, signal.SIGKILL)
        for member in self._members[1:]:
            with suppress(psutil.Error):
                member.kill()
        self._watchdog.kill()
        for process in (self._watchdog, self.leader):
            with process:  # closes its pipes and reaps it
                pass


def subject_environment(memory_mb: int, extra: Mapping[str, str]) -> dict[str, str]:
    """The user's environment, whose options win, and ours for the heap and for stacks.

    A collected heap is told the cap, or garbage alone would fill it.
    """
    heap = max(16, int(memory_mb * _HEAP_SHARE))
    environment = {**os.environ, **extra, _MARK: uuid.uuid4().hex}
    options = {
        "JAVA_TOOL_OPTIONS": f"-Xmx{heap}m -XX:-OmitStackTraceInFastThrow",
        "NODE_OPTIONS": f"--max-old-space-size={heap}",
        "UBSAN_OPTIONS": "print_stacktrace=1",
    }
    for name, option in options.items():
        environment[name] = f"{option} {environment.get(name, '')}".strip()
    environment.setdefault("PYTHONFAULTHANDLER", "1")
    return environment


def kill_strays(environment: Mapping[str, str]) -> None:
    """End the descendants that left both the process group and their parent."""
    for process in psutil.process_iter():
        with suppress(psutil.Error, OSError):
            if process.environ().get(_MARK) == environment[_MARK]:
                process.kill()
