"""Put one report in place of another, whole or not at all, among files that may not be ours.

The new files are first written to a staging folder, where a full disk harms nothing. Then all the
old ones are moved out, and only then the new ones in, so no moment shows parts of both reports. If
that fails the moves are undone; after a SIGKILL or a crash, by the next run into the folder.
"""

import hashlib
import json
import os
import re
import shutil
import signal
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from adversarial._errors import AuditError

_INDEX = "report.json"  # its key `files` has the digest of each other file that the run wrote
# How each file at the top begins, since the first releases' reports list no files.
_OPENINGS = {
    _INDEX: rb'\{\s*"format": ?\d+,\s*"fdh_version"',
    "junit.xml": rb'<testsuites name="fdh-audit"',
    "report.html": rb"(?s)<!doctype html>.*<title>Convex hull audit</title>",
    "report.md": rb"# Convex hull audit\r?\n",
}
_SUBFOLDERS = ("findings", "symptoms", "fixed")
_SUFFIXES = (".trace", ".md", ".svg")
_OF_A_FINDING = re.compile(
    rf"({'|'.join(_SUBFOLDERS)})/[a-z0-9-]+-(?P<digest>[0-9a-f]{{8}})\.(trace|md|svg)"
)
_STAGING = ".fdh-audit-staging"
_MOVES = "moves"  # lists the new files, and is there for as long as the moves may need undoing


def prepare_folder(folder: Path) -> None:
    """Before the search, so that its result is not lost to a folder that cannot be written."""
    with _staging(folder):
        pass


def our_files(folder: Path) -> set[str]:
    """The files of the report in the folder, less those of findings that were edited since."""
    ours = {name for name in _OPENINGS if _begins_as_ours(folder / name)}
    try:
        listed = json.loads(_content(folder / _INDEX) or b"")["files"].items()
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        return ours | (_unlisted_findings(folder) if _INDEX in ours else set())
    return ours | {
        name
        for name, digest in listed
        if _is_report_file(name) and _digest(_content(folder / name)) == digest
    }


def is_taken(folder: Path, trace: str, text: str, ours: set[str]) -> bool:
    """Whether a finding's files would replace any that is not ours. An equal trace may stay."""
    names = (trace.removesuffix(".trace") + suffix for suffix in _SUFFIXES)
    foreign = [name for name in names if name not in ours and os.path.lexists(folder / name)]
    return any(name != trace or _content(folder / name) != _encoded(text) for name in foreign)


def replace_report(folder: Path, files: Mapping[str, str], index: Mapping[str, Any]) -> None:
    """`files` are texts by their paths from the folder, and `index` is for report.json."""
    with _staging(folder) as staging:
        old = our_files(folder)
        new = {
            name: _encoded(text)
            for name, text in files.items()
            if name in old or not os.path.lexists(folder / name)
        }
        digests = {name: _digest(content) for name, content in new.items()}
        new[_INDEX] = _encoded(json.dumps({**index, "files": digests}, indent=1) + "\n")
        for name, content in new.items():
            (staging / "new" / name).parent.mkdir(parents=True, exist_ok=True)
            (staging / "new" / name).write_bytes(content)
        with _signals_held():
            (staging / _MOVES).write_text("\n".join(new))
            _move(reversed(_findings_first(old)), folder, staging / "old")
            _move(_findings_first(new), staging / "new", folder)
            (staging / _MOVES).unlink()
        for name in {name.partition("/")[0] for name in old}.intersection(_SUBFOLDERS):
            with suppress(OSError):  # it is not empty
                (folder / name).rmdir()


@contextmanager
def _staging(folder: Path) -> Iterator[Path]:
    """An empty staging folder, for one process at a time."""
    import fcntl  # here, since Windows has none, and a report may be read there

    staging = folder / _STAGING
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock = os.open(folder, os.O_RDONLY)
        try:
            with suppress(OSError):  # not every file system has locks
                fcntl.flock(lock, fcntl.LOCK_EX)
            _require_room(folder, [_STAGING, *_SUBFOLDERS], [])
            _clear_staging(folder, staging)
            _require_room(folder, [], _OPENINGS)
            staging.mkdir()
            try:
                yield staging
            finally:
                with _signals_held():
                    _clear_staging(folder, staging)
        finally:
            os.close(lock)
    except OSError as error:
        raise AuditError(f"cannot write to {folder}: {error.strerror}") from None


def _require_room(folder: Path, subfolders: Iterable[str], files: Iterable[str]) -> None:
    """A link is the user's, and so is what it leads to."""
    in_the_way = [n for n in subfolders if (folder / n).is_symlink() or not (folder / n).is_dir()]
    in_the_way += sorted(set(files) - our_files(folder)) if files else []
    for path in (folder / name for name in in_the_way):
        if os.path.lexists(path):
            raise AuditError(
                f"cannot write to {folder}: {path} is in the way, and fdh-audit did not write it."
                " Move it, or name another folder with --out"
            )


def _clear_staging(folder: Path, staging: Path) -> None:
    """Undo the moves that were left unfinished. This too may be cut short, and then run again."""
    if (moves := _content(staging / _MOVES)) is not None:
        new = filter(_is_report_file, moves.decode(errors="replace").split("\n"))
        moved_in = [n for n in new if (folder / n).exists() and not (staging / "new" / n).exists()]
        _move(reversed(_findings_first(moved_in)), folder, staging / "new")
        _move(_findings_first(_report_files(staging / "old")), staging / "old", folder)
        (staging / _MOVES).unlink()
    with suppress(FileNotFoundError):
        shutil.rmtree(staging)


def _move(names: Iterable[str], source: Path, target: Path) -> None:
    for name in names:
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        os.replace(source / name, target / name)


def _findings_first(names: Iterable[str]) -> list[str]:
    """And report.json last, so that where it is, the rest of its report is too."""
    return sorted(names, key=lambda name: (name == _INDEX, name in _OPENINGS, name))


@contextmanager
def _signals_held() -> Iterator[None]:
    earlier = signal.pthread_sigmask(
        signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM, signal.SIGHUP}
    )
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, earlier)


def _unlisted_findings(folder: Path) -> set[str]:
    """What any number of runs of the first releases left: each trace is named by its digest."""
    ours = set()
    for name in _report_files(folder):
        if match := _OF_A_FINDING.fullmatch(name):
            trace = (folder / name).with_suffix(".trace")
            is_whole = _content(folder / name) is not None
            if is_whole and _digest(_content(trace)).startswith(match["digest"]):
                ours.add(name)
    return ours


def _report_files(folder: Path) -> list[str]:
    paths = (path for sub in (".", *_SUBFOLDERS) for path in (folder / sub).glob("*"))
    return list(filter(_is_report_file, (path.relative_to(folder).as_posix() for path in paths)))


def _is_report_file(name: str) -> bool:
    return name in _OPENINGS or bool(_OF_A_FINDING.fullmatch(name))


def _begins_as_ours(path: Path) -> bool:
    """Or is empty, as a full disk left it in the first releases."""
    start = _content(path, 1000)
    return start is not None and (not start or bool(re.match(_OPENINGS[path.name], start)))


def _content(path: Path, length: int = -1) -> bytes | None:
    """None for a link, and for anything else that is not a file that can be read."""
    with suppress(OSError):
        if path.is_file() and not path.is_symlink():
            with path.open("rb") as stream:
                return stream.read(length)
    return None


def _digest(content: bytes | None) -> str:
    return "none" if content is None else hashlib.sha256(content).hexdigest()[:16]


def _encoded(text: str) -> bytes:
    return text.encode(errors="backslashreplace")
