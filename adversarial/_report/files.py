"""A report's folder: write every form of it, and read it back."""

import json
import tempfile
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any, TypeVar

from adversarial._errors import AuditError
from adversarial._model.findings import FORMAT, FamilyTally, Finding, Report, SubjectReport
from adversarial._model.trace import read_trace
from adversarial._report import junit, pages
from adversarial._report.grid import is_grid
from adversarial._report.picture import draw

_Record = TypeVar("_Record", Report, SubjectReport, Finding, FamilyTally)


def prepare_folder(folder: Path) -> None:
    """Before the search, so that its result is not lost to a folder that cannot be written."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise AuditError(f"cannot write to {folder}: {error.strerror}") from None


def write_report(report: Report, folder: Path) -> None:
    found = report.worst_first
    for subject, finding in found:
        for part in finding.with_symptoms:
            _write(folder / subject.trace_path(part), part.text)
    for subject in report.subjects:
        for finding in subject.fixed:
            _write(folder / subject.trace_path(finding), finding.text)
    _write(folder / "report.json", json.dumps(_as_json(report, folder), indent=1) + "\n")
    pictures = {finding.stem(subject.name): draw(finding, subject) for subject, finding in found}
    for stem, picture in pictures.items():
        _write(folder / f"{stem}.svg", picture.whole)
    for subject, finding in found:
        text = pages.bug_report(finding, subject, report, folder)
        _write(folder / f"{finding.stem(subject.name)}.md", text)
    _write(folder / "report.md", pages.markdown(report, folder))
    _write(folder / "report.html", pages.html(report, folder, pictures))
    _write(folder / "junit.xml", junit.render(report, folder))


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


def _write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, "utf-8", errors="backslashreplace", newline="\n")
