"""A report's folder: write every form of it, and read it back."""

import json
from dataclasses import asdict, fields, replace
from io import BytesIO
from pathlib import Path
from typing import Any, TypeVar

from adversarial._errors import AuditError
from adversarial._model.findings import FORMAT, FamilyTally, Finding, Report, SubjectReport
from adversarial._model.trace import parse_trace, read_trace
from adversarial._report import junit, pages
from adversarial._report.folder import is_taken, our_files, prepare_folder, replace_report
from adversarial._report.grid import is_grid
from adversarial._report.picture import draw

__all__ = ["name_findings", "prepare_folder", "read_report", "write_report"]

_RENAMED = "Found again. The files under its earlier name were left as they were."
_Record = TypeVar("_Record", Report, SubjectReport, Finding, FamilyTally)


def write_report(report: Report, folder: Path) -> None:
    """In place of the folder's report, whole or not at all. Raises `AuditError` if it cannot."""
    name_findings(report, folder)
    files = {
        subject.trace_path(part): part.text
        for subject in report.subjects
        for part in _traced(subject)
    }
    found = report.worst_first
    pictures = {finding.stem(subject.name): draw(finding, subject) for subject, finding in found}
    for subject, finding in found:
        stem = finding.stem(subject.name)
        files[f"{stem}.svg"] = pictures[stem].whole
        files[f"{stem}.md"] = pages.bug_report(finding, subject, report, folder)
    files["report.md"] = pages.markdown(report, folder)
    files["report.html"] = pages.html(report, folder, pictures)
    files["junit.xml"] = junit.render(report, folder)
    replace_report(folder, files, _as_json(report, folder))


def name_findings(report: Report, folder: Path) -> None:
    """Give another name to each finding whose files are taken, as by a trace that was edited.

    A name comes from the trace's text, so this adds a comment. Call it before showing any path.
    """
    ours = our_files(folder)
    for subject in report.subjects:
        for part in _traced(subject):
            while is_taken(folder, subject.trace_path(part), part.text, ours):
                trace = parse_trace(BytesIO(part.text.encode()))
                part.text = replace(trace, comments=[*trace.comments, _RENAMED]).text()


def _traced(subject: SubjectReport) -> list[Finding]:
    return [part for finding in subject.findings + subject.fixed for part in finding.with_symptoms]


def read_report(path: Path) -> Report:
    """`path` is a report.json, or the folder that holds one."""
    file = path / "report.json" if path.is_dir() else path
    try:
        record = json.loads(file.read_bytes())
        if record["format"] != FORMAT:
            raise AuditError(f"{file} has format {record['format']!r}: upgrade fdh to open it")
        subjects = [_subject(subject, file.parent) for subject in record["subjects"]]
        return _known(Report, {**record, "subjects": subjects})
    except OSError as error:
        raise AuditError(f"cannot read {error.filename}: {error.strerror}") from None
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise AuditError(f"{file} is not a report of fdh-audit: {error!r}") from None


def _as_json(report: Report, folder: Path) -> dict[str, Any]:
    record = {"format": FORMAT, **asdict(report)}
    for subject, written in zip(report.subjects, record["subjects"], strict=True):
        written["directory"] = subject.directory_from(folder)
        entries = written["findings"] + written["fixed"]
        for finding, entry in zip(subject.findings + subject.fixed, entries, strict=True):
            for part, fields_of in zip(
                finding.with_symptoms, [entry, *entry["symptoms"]], strict=True
            ):
                del fields_of["text"]
                fields_of.update(trace=subject.trace_path(part), cause=part.cause)
    return record


def _subject(record: dict[str, Any], folder: Path) -> SubjectReport:
    families = {name: _known(FamilyTally, tally) for name, tally in record["families"].items()}
    findings = [_finding(finding, folder) for finding in record["findings"]]
    fixed = [_finding(finding, folder) for finding in record.get("fixed", [])]
    directory = record.get("directory") and str((folder / record["directory"]).resolve())
    read = {"families": families, "findings": findings, "fixed": fixed, "directory": directory}
    return _known(SubjectReport, {**record, **read})


def _finding(record: dict[str, Any], folder: Path) -> Finding:
    path = folder / record["trace"]
    if not path.resolve().is_relative_to(folder.resolve()):
        raise ValueError("a trace lies outside the report's folder")
    if (grid := record.get("grid")) and not is_grid(grid["moved"], grid["rows"]):
        raise ValueError("a grid must be a square of answers around one of three points")
    symptoms = [_finding(symptom, folder) for symptom in record.get("symptoms", [])]
    return _known(Finding, {**record, "text": read_trace(path).text(), "symptoms": symptoms})


def _known(kind: type[_Record], record: dict[str, Any]) -> _Record:
    return kind(
        **{field.name: record[field.name] for field in fields(kind) if field.name in record}
    )
