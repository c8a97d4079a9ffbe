"""What a subject does on a few ordinary figures, where it has no excuse for a fault."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from adversarial._errors import AuditError, excerpt
from adversarial._judge.plan import make_plan
from adversarial._judge.trial import between_resets
from adversarial._judge.verdict import Failure
from adversarial._model.numerals import Point
from adversarial._model.operations import Operation
from adversarial.faults import RaisedError
from adversarial.subjects._process import ProcessSubject
from adversarial.subjects._subject import Reply

CLOSED_RINGS_NOTE = "it closes every ring by repeating the first vertex; that repeat is passed over"
_FIGURES: tuple[tuple[Point, ...], ...] = (
    ((0, 1), (5, 0), (2, 4)),
    ((7, 2), (3, 3), (0, 1), (6, 7), (1, 6)),
    ((0, 0), (0, 1), (1, 0), (1, 1)),
    ((4, 8), (8, 5), (0, 4), (6, 0), (1, 1)),
    ((2, 1), (1, 0), (0, 0), (2, 2), (2, 0), (0, 2)),
)


def learns_closed_rings(subject: ProcessSubject, failures: Iterable[Failure]) -> bool:
    """Whether the failures stem from a habit of closing rings, which its profile has from now on.

    A subject that closes only some rings has a fault, and not a convention.
    """
    if subject.profile.rings == "closed" or not any(_is_closed(f.answer) for f in failures):
        return False
    closed = 0
    for reply in _ordinary_replies(subject):
        if isinstance(reply, tuple):
            if not _is_closed(reply):
                return False
            closed += 1
    if closed:
        subject.profile = replace(subject.profile, rings="closed")
    return bool(closed)


def require_working_program(subject: ProcessSubject) -> None:
    """A `--program` that fails on every ordinary figure never got as far as a hull."""
    if "--program" not in subject.launch.arguments[:1]:
        return
    errors = []
    for reply in _ordinary_replies(subject):
        if not isinstance(reply, RaisedError):
            return
        errors.append(reply.detail.removeprefix("error "))
    if errors:
        name = excerpt(subject.launch.name, 200)
        raise AuditError(f"{name} fails on every set, a plain triangle included: {errors[0]}")


def _is_closed(answer: Reply) -> bool:
    return isinstance(answer, tuple) and len(answer) > 1 and answer[0] == answer[-1]


def _ordinary_replies(subject: ProcessSubject) -> Iterator[Reply]:
    """To `vertices`, on each figure that the profile lets it be asked about."""
    values = subject.profile.values
    unit = min(
        max(1, values.smallest, 2**10 * (subject.profile.tolerance or 0)), values.largest / 8
    )
    for figure in _FIGURES:
        points = [(values.nearest(unit * x), values.nearest(unit * y)) for x, y in figure]
        if subject.profile.insertions == "increasing-x":
            points.sort()
        trace = [*(Operation("insert", (point,)) for point in points), Operation("vertices")]
        steps = between_resets(make_plan(trace, subject.profile).steps)[:-1]
        if isinstance(ring := steps[-1].expected, tuple) and len(ring) > 2:
            yield subject.exchange(steps)[-1]
