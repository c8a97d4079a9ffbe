"""The phrases that every form of the report shares."""

import re
from collections.abc import Mapping, Sequence

from adversarial._judge.scorecard import is_geometry
from adversarial._judge.verdict import REFUSED
from adversarial._model.diagnosis import ROUNDING_ULPS, SMALL_INTEGERS
from adversarial._model.findings import SHORT_TRACE, Finding, Report, SubjectReport
from adversarial._model.numerals import SMALL_INTEGER_LIMIT
from adversarial._model.operations import ENVELOPE_QUERIES

_TELLING_ULPS = 10**6
_LONGEST_MESSAGE = 160
_FEW_FAMILIES = 4
_PLAINER = {"long numbers": "more than small integers"}
_NO_PROMISES = ("name", "version", "static", "costly", "blocks")
_ABOUT_HULLS = ("duplicates", "boundary", "collinear", "flat", "rings")
_ABOUT_A_PLACE = ("covers", "locate", "intersects")
_COMPLAINT = re.compile(r"(?:Exception|Error)\b|\berror\b|Assertion|what\(\)")
GRADE_MEANINGS = {
    "small-integers": f"wrong on whole numbers up to {SMALL_INTEGER_LIMIT}",
    "invalid": "no valid polygon, on ordinary numbers: it repeats a vertex or meets itself",
    "gross": f"wrong by more than {ROUNDING_ULPS} ulps of the input's scale, on ordinary numbers",
    "extreme-numbers": "far wrong, but at a scale below 1e-9 or above 1e12, or on long fractions",
    "rounding": f"wrong by at most {ROUNDING_ULPS} ulps of the input's scale",
}


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def meaning(finding: Finding) -> str:
    return GRADE_MEANINGS.get(finding.label, "")


def picture(finding: Finding) -> str:
    if finding.grid:
        return "The answers as one point moves by ulps, beside the exact ones"
    if finding.area in ENVELOPE_QUERIES:
        return "The lines, their envelope and the answer"
    return "The points, the true hull and the answer"


def title(finding: Finding) -> str:
    """The summary, but with a crash's message as it was: not cut short, and with its numbers."""
    operation, crashes, _ = finding.summary.partition(" crashes: ")
    lines = [line.strip() for line in finding.actual.splitlines() if line.strip()]
    if not (crashes and lines):
        return finding.summary
    # Python's traceback ends with its message, and Java's begins with it.
    complaints = [line for line in lines if _COMPLAINT.search(line) and not line.startswith("at ")]
    message = (complaints or lines)[-1].removeprefix("error ")
    message = f"{message[:_LONGEST_MESSAGE]}{'…' * (len(message) > _LONGEST_MESSAGE)}"
    return f"{operation} crashes{f' in {finding.place}' * bool(finding.place)}: {message}"


def statements(finding: Finding) -> list[str]:
    """The two things that a maintainer asks first."""
    shape = {
        True: "The answer is a valid convex polygon, but not the right one.",
        False: f"The answer is not a valid convex polygon: it {finding.defect}.",
    }
    numbers = {
        True: "Ordinary numbers suffice.",
        False: "Its numbers are extreme, and shrinking did not make them ordinary.",
    }
    facts = [(shape, finding.valid_polygon), (numbers, finding.ordinary)]
    return [sentences[holds] for sentences, holds in facts if holds is not None]


def size_of_error(finding: Finding) -> str:
    """In ulps where they tell rounding from worse, and else as its harm."""
    ulps = finding.ulps
    if finding.harm and (finding.grade == SMALL_INTEGERS or (ulps or 0) >= _TELLING_ULPS):
        return f"off by {finding.harm:.2g} of the hull's diameter"
    if ulps is None or finding.grade == SMALL_INTEGERS or ulps >= _TELLING_ULPS:
        return ""
    if ulps == 0:
        is_news = finding.summary.startswith(_ABOUT_A_PLACE) and "boundary" not in finding.summary
        return "exactly on the boundary" * is_news
    size = "under an ulp" if ulps < 1 else counted(round(ulps), "ulp")
    return f"{size} from the truth"


def circumstances(finding: Finding) -> list[str]:
    """The particulars as sentences."""
    size, needs = size_of_error(finding), _needs(finding)
    parts = [
        f"it needs {needs}" if needs else "",
        f"the {'answer' if finding.ulps else 'request'} is {size}" if size else "",
        _padding(finding),
        _why_long(finding),
    ]
    return [f"{part[0].upper()}{part[1:]}." for part in parts if part]


def particulars(finding: Finding) -> str:
    parts = [
        counted(finding.operations, "operation"),
        _padding(finding),
        f"needs {_needs(finding)}" if _needs(finding) else "",
        size_of_error(finding),
        _why_long(finding),
    ]
    return "; ".join(filter(None, parts))


def _needs(finding: Finding) -> str:
    """Until a trace is fully shrunk, any of its traits may be there by chance."""
    named = (_PLAINER.get(trait, trait) for trait in finding.traits)
    return ", ".join(named) if finding.minimal and not finding.intermittent else ""


def _padding(finding: Finding) -> str:
    count = finding.operations - finding.core_length
    return f"the first {count} operations only advance state that outlives a reset" * (count > 0)


def _why_long(finding: Finding) -> str:
    if finding.intermittent:
        return "intermittent: it does not fail in every fresh process"
    if not finding.minimal:
        return "not fully shrunk: the time ran out"
    return "no operation can be left out" if finding.core_length > SHORT_TRACE else ""


def skips(skipped: Mapping[str, int]) -> str:
    reasons = "; ".join(f"{reason} ({count:,})" for reason, count in skipped.items())
    return f"skipped {counted(sum(skipped.values()), 'operation')}: {reasons}"


def outcome(subject: SubjectReport) -> str:
    found = counted(len(subject.findings), "finding") if subject.findings else "no findings"
    return f"{counted(subject.checked, 'answer')} compared, {found}"


def audited(operations: Sequence[str]) -> str:
    return f"audited: {', '.join(operations)}"


def warnings(operations: Sequence[str], checked: int, skipped: Mapping[str, int]) -> list[str]:
    """Why a result with no findings may be hollow. An older report lists no operations."""
    found = []
    if operations and not any(map(is_geometry, operations)):
        found.append(
            "no geometry was checked: a query is asked only by its name in docs/subjects.md,"
            " such as vertices or covers"
        )
    if (refused := skipped.get(REFUSED, 0)) > checked:
        found.append(
            f"most requests were refused: {refused:,} with a documented error, against"
            f" {checked:,} answers"
        )
    return found


def caveats(subject: SubjectReport, *, brief: bool = False) -> list[str]:
    """What keeps a clean bill from meaning all that it might."""
    notes = [f"the audit stopped: {subject.error}"] if subject.error else []
    if not subject.checked:
        notes.append("nothing was checked")
    if brief and len(subject.unreached) > _FEW_FAMILIES:
        notes.append(f"{len(subject.unreached)} of {len(subject.families)} families not reached")
    elif subject.unreached:
        notes.append(f"families not reached: {', '.join(subject.unreached)}")
    return notes + subject.notes


def setting(report: Report) -> str:
    shards = "" if report.shards == ["1/1"] else f"shards {', '.join(report.shards)}"
    parts = [
        f"fdh {report.fdh_version}".strip(),
        f"seed {', '.join(map(str, report.seeds))}",
        f"budget {report.budget:g} s",
        shards,
        "interrupted" if report.interrupted else "",
    ]
    return "; ".join(filter(None, parts))


def promises(subject: SubjectReport) -> str:
    is_predicate = subject.profile.get("operations") == ["orientation"]
    unsaid = _NO_PROMISES + _ABOUT_HULLS * is_predicate
    return "; ".join(
        f"{key}: {' '.join(value) if isinstance(value, list) else str(value).lower()}"
        for key, value in subject.profile.items()
        if key not in unsaid and value not in (None, [], "any", "both")
    )
