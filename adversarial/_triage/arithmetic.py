"""Tell a fault of arithmetic from a fault of logic, where both show on small integers.

A shift or an enlargement keeps every order, tie and orientation. A wrong comparison therefore fails
on all such copies of a trace, while an epsilon or a slip in a predicate's digits fails on some.
"""

from collections.abc import Iterator, Sequence
from itertools import islice

from adversarial._judge.lattice import LatticeHull
from adversarial._judge.plan import make_plan
from adversarial._model.operations import Operation
from adversarial._triage.runner import Runner

# Each is a scale and a shift.
_COPIES = ((7, 0, 0), (3, 41, 23), (1, 9, 30), (16, 5, 3), (1, 100, 61), (5, 2, 77))
_CONTROLS = 6
_REPEATS = 200  # of each copy, where hidden state lets the trace itself pass at times
_PASSES = 2


def depends_on_values(operations: Sequence[Operation], runner: Runner) -> bool:
    """Whether some shifted or enlarged copies of a failing trace pass."""
    profile = runner.subject.profile
    control = make_plan(operations, profile, LatticeHull).steps
    repeats = 1 if all(runner.failures(control) for _ in range(_CONTROLS)) else _REPEATS
    if repeats > 1 and not (runner.subject.takes_blocks and runner.failures(control, repeats)):
        return False
    plans = (make_plan(copy, profile, LatticeHull).steps for copy in _copies(operations))
    passing = (p for p in plans if len(p) == len(control) and not runner.failures(p, repeats))
    return len(list(islice(passing, _PASSES))) == _PASSES


def _copies(operations: Sequence[Operation]) -> Iterator[list[Operation]]:
    for scale, dx, dy in _COPIES:
        shifts = {False: (dx, dy), True: (0, 0)}  # a direction is not shifted
        yield [
            Operation(name, tuple((scale * x + e, scale * y + f) for x, y in points))
            for name, points, _ in operations
            for e, f in [shifts[name == "extreme"]]
        ]
