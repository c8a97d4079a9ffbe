"""What a failure looks like, in words that stay the same while its trace shrinks."""

import re

from adversarial._judge.conventions import shown_expectation
from adversarial._judge.grading import grade, has_ordinary_numbers, has_small_integers, thickness
from adversarial._judge.halves import bare_chain
from adversarial._judge.verdict import Failure
from adversarial._model.diagnosis import HULL, Diagnosis
from adversarial._model.operations import ENVELOPE_QUERIES, STORED_POINTS
from adversarial.faults import Crash, Flood, Hang, OutOfMemory, RaisedError, WrongAnswer
from adversarial.subjects._limits import is_runaway

# Values and addresses, but not the digits of a name such as `math3`.
_NUMBER = re.compile(
    r"(?:0x|(?<=@))[0-9a-f]+\b|[-+]?(?<!\w)\d+(?:[./]\d+)*(?:e[-+]?\d+)?", re.IGNORECASE
)
# By whether the answer is 0, and whether it should be. A mirror image shows the same fault.
_WRONG_TURNS = {
    (True, False): "says collinear for a turn",
    (False, True): "says a turn for collinear points",
    (False, False): "says the opposite turn",
}
_PLACES = {"inside": "inside", "boundary": "on the boundary", "outside": "outside"}


def diagnose(failure: Failure) -> Diagnosis:
    step = failure.step
    name, ulps, harm = grade(failure) if failure.is_wrong_answer else (None, None, None)
    area = {"vertices": HULL, "locate": "covers"}.get(step.name, step.name)
    return Diagnosis(
        kind=failure.kind,
        summary=symptom(failure),
        area=area if step.is_query else HULL,
        place=failure.fault.place,
        grade=name,
        ulps=ulps,
        harm=harm,
        ordinary=has_ordinary_numbers(failure.steps, failure.stored),
        arithmetic=not has_small_integers(failure.steps),
        thickness=1.0 if step.name in ENVELOPE_QUERIES else thickness(failure.figure),
    )


def symptom(failure: Failure) -> str:
    name = "reset" if failure.step.name == "clear" else failure.step.name
    match failure.fault:
        case WrongAnswer():
            return f"{name} {_error(failure)}"
        case RaisedError(detail=detail):
            return f"{name} crashes: {_NUMBER.sub('N', detail).removeprefix('error').strip()[:80]}"
        case Crash(detail=detail):
            cause, *last_words = detail.splitlines()
            return (
                f"{name} crashes: {_NUMBER.sub('N', last_words[-1]) if last_words else cause:.80}"
            )
        case Hang():
            return f"{name} hangs"
        case OutOfMemory():
            return f"{name} eats memory"
        case Flood(detail=detail):
            return detail
    return "a line that is no reply"  # timing decides which request it is taken to answer


def is_alike(one: Failure, other: Failure) -> bool:
    """Whether a shrinker may take one failure for the other."""
    if is_runaway(one.fault):
        return is_runaway(other.fault)
    if one.fault.place != other.fault.place:
        return False
    # A dying process's signal, and the step that it dies in, vary with the heap.
    return type(one.fault) is type(other.fault) is Crash or symptom(one) == symptom(other)


def _error(failure: Failure) -> str:
    step, answer, profile = failure.step, failure.answer, failure.plan.profile
    expected = shown_expectation(step, profile)
    if step.name in ("covers", "locate"):
        return f"says {answer} for a point {_PLACES[str(step.expected)]}"
    if step.name == "orientation":
        return _WRONG_TURNS[answer == "0", expected == "0"]
    if isinstance(answer, str):
        return f"says {answer}"
    if not isinstance(answer, tuple) or not isinstance(expected, tuple):
        return "is wrong"
    if step.name in STORED_POINTS and set(answer) - set(failure.stored):
        return "gives a point that is not stored"
    if step.name != "vertices":
        return "is wrong"
    if profile.side != "both":
        answer = bare_chain(answer, profile.side, lenient=False)
    if set(expected) - set(answer):
        return "misses a vertex"
    if set(answer) - set(expected):
        return "gives a point that is no vertex"
    return "repeats a vertex" if len(answer) > len(expected) else "gives the vertices out of order"
