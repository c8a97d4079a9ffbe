"""How long a subject may take, and how much memory."""

import math
from dataclasses import dataclass

from adversarial.faults import Fault, Hang, OutOfMemory

MEGABYTE = 1 << 20


@dataclass(frozen=True)
class Limits:
    """What the user allows. A hang or a memory finding is always confirmed against these."""

    deadline: float = 2.0  # seconds for one request
    memory_mb: int = 1024  # resident, over the subject's whole process tree

    def arguments(self) -> list[str]:
        """The flags that set these limits, less those at their defaults."""
        deadline = ["--deadline", f"{self.deadline:g}"] * (self.deadline != Limits.deadline)
        return deadline + ["--memory", str(self.memory_mb)] * (self.memory_mb != Limits.memory_mb)

    @property
    def confirming_deadline(self) -> float:
        return 2 * self.deadline

    @property
    def starting_deadline(self) -> float:
        return max(15.0, 5 * self.deadline)


@dataclass(frozen=True)
class Pace:
    """How one trace is run. Searching and shrinking give up sooner than a confirmation does."""

    timeout: float  # seconds without a reply that count as a hang
    growth_mb: float = math.inf  # growth during one request that counts as runaway memory
    seconds: float = math.inf  # for the whole trace: queries are thinned out, then it is cut short
    lock_step_tail: int = 0  # this many requests at the end wait for each other's replies
    awaits_growth: bool = True  # a silent subject that allocates gets time to reach the cap
    linger: float = 0.0  # seconds to listen for a stray line after the last reply


def is_runaway(fault: Fault) -> bool:
    """A loop that allocates is a hang or runs out of memory, by which limit it meets first."""
    return isinstance(fault, Hang | OutOfMemory)
