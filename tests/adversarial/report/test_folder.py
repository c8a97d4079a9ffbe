"""A report replaces the one before it whole or not at all, and touches nothing else."""

import errno
import itertools
import json
import os
import shutil
from pathlib import Path

import pytest

from adversarial._errors import AuditError
from adversarial._report.files import prepare_folder, read_report, write_report
from adversarial._report.folder import replace_report
from tests.adversarial.report.findings import found, inserts, report_of

TOP = {"report.json", "report.md", "report.html", "junit.xml"}


def report(*sizes):
    """With a finding for each size, and a symptom."""
    heads = [found(inserts(f"0 0,{size} 0,0 9") + "covers 1 1", "false") for size in sizes]
    for head in heads[:1]:
        head.symptoms = [found(inserts(f"0 0,{sizes[0]} 0,0 9") + "len", "7")]
    return report_of(*heads)


def contents(folder):
    paths = (path for path in folder.rglob("*") if path.is_symlink() or path.is_file())
    return {
        str(path.relative_to(folder)): path.readlink() if path.is_symlink() else path.read_bytes()
        for path in paths
    }


def written(folder, *sizes):
    write_report(report(*sizes), folder)
    return contents(folder)


def as_in_the_first_releases(folder):
    record = json.loads((folder / "report.json").read_text())
    del record["files"]
    (folder / "report.json").write_text(json.dumps(record, indent=1))


def test_a_rerun_leaves_nothing_of_the_old_report(tmp_path):
    assert len(written(tmp_path, 5, 6)) == len(TOP) + 7
    assert len(written(tmp_path, 6)) == len(TOP) + 4
    written(tmp_path)
    assert {path.name for path in tmp_path.iterdir()} == TOP


def test_nor_of_what_was_fixed(tmp_path):
    fixed = report()
    fixed.subjects[0].fixed = report(5, 6).subjects[0].findings[1:]
    write_report(fixed, tmp_path)
    assert read_report(tmp_path) == fixed
    assert set(written(tmp_path)) == TOP


def test_nor_of_any_run_of_the_first_releases(tmp_path):
    written(tmp_path / "earlier", 7)
    written(out := tmp_path / "out", 5)
    shutil.copytree(tmp_path / "earlier", out, dirs_exist_ok=True)
    as_in_the_first_releases(out)
    assert set(written(out)) == TOP


@pytest.mark.parametrize("is_old", [False, True])
def test_what_is_not_ours_is_left_alone(tmp_path, is_old):
    written(out := tmp_path / "out", 5, 6, 7)
    if is_old:
        as_in_the_first_releases(out)
    edited, linked, _ = sorted(out.glob("findings/*.trace"))
    edited.write_text(edited.read_text() + "len\n")
    linked.rename(tmp_path / "kept.trace")
    linked.symlink_to(tmp_path / "kept.trace")
    theirs = [out / "notes.md", out / "findings/mine.trace", out / "symptoms/a-wrong-0123abcd.md"]
    for path in theirs:
        path.write_text("mine")
    names = [str(path.relative_to(out)) for path in [edited, linked, *theirs]]
    before = contents(out)

    again = report(5, 6, 7)
    write_report(again, out)
    assert read_report(out) == again
    after = written(out)
    assert [after[name] for name in names] == [before[name] for name in names]
    assert len([name for name in after if name.endswith(".trace")]) == 3
    assert (tmp_path / "kept.trace").exists()


def test_an_edited_bug_report_and_a_trace_that_was_saved_there_stay(tmp_path):
    written(tmp_path / "other", 6)
    written(out := tmp_path / "out", 5)
    (letter,) = out.glob("findings/*.md")
    letter.write_text("Dear maintainers")
    saved = Path(shutil.copy(next(tmp_path.glob("other/findings/*.trace")), out / "findings"))
    written(out, 5, 6)
    assert set(written(out)) == TOP | {f"findings/{letter.name}", f"findings/{saved.name}"}
    assert letter.read_text() == "Dear maintainers"


def test_a_list_of_files_reaches_nothing_else(tmp_path):
    written(out := tmp_path / "out", 5)
    record = json.loads((out / "report.json").read_text())
    copies = ["../junit.xml", "copy.xml", str(tmp_path / "absolute.xml")]
    for name in copies:
        shutil.copy(out / "junit.xml", out / name)
        record["files"][name] = record["files"]["junit.xml"]
    (out / "report.json").write_text(json.dumps(record))
    written(out)
    assert all((out / name).exists() for name in copies)


@pytest.mark.parametrize("name", [*sorted(TOP), "findings"])
@pytest.mark.parametrize("is_link", [False, True])
def test_a_file_in_the_way_is_refused_before_the_search(tmp_path, name, is_link):
    written(tmp_path / "other", 5)
    (out := tmp_path / "out").mkdir()
    if is_link:
        (out / name).symlink_to(tmp_path / "other" / name)
    else:
        (out / name).write_text("<testsuites name='pytest'/>")
    before = contents(tmp_path)
    for attempt in (prepare_folder, lambda folder: written(folder, 6)):
        with pytest.raises(AuditError, match=f"{name} is in the way"):
            attempt(out)
    assert contents(tmp_path) == before


def test_a_report_can_be_merged_into_its_own_folder(tmp_path):
    before = written(tmp_path, 5, 6)
    write_report(read_report(tmp_path), tmp_path)
    assert contents(tmp_path).keys() == before.keys()


@pytest.fixture
def two_reports(tmp_path):
    """A folder with an old report, its content, the new one's, and a call that writes the new."""
    old, new = written(tmp_path / "out", 5, 6), written(tmp_path / "new", 6, 7)
    files = {name: content.decode() for name, content in new.items()}
    index = json.loads(files.pop("report.json"))
    files = {name: files[name] for name in index["files"]}
    return tmp_path / "out", old, new, lambda: replace_report(tmp_path / "out", files, index)


def failing_at(count, call, fail):
    calls = itertools.count()
    return lambda *arguments: fail() if next(calls) == count else call(*arguments)


def full_disk():
    raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


@pytest.mark.parametrize(("owner", "name"), [(Path, "write_bytes"), (os, "replace")])
def test_whichever_write_fails_the_old_report_stays_whole(two_reports, monkeypatch, owner, name):
    out, old, new, write = two_reports
    call = getattr(owner, name)
    for count in range(len(new) if name == "write_bytes" else len(old) + len(new)):
        monkeypatch.setattr(owner, name, failing_at(count, call, full_disk))
        with pytest.raises(AuditError, match="No space left"):
            write()
        assert contents(out) == old
    monkeypatch.undo()
    write()
    assert contents(out) == new


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_wherever_it_is_killed_the_reports_are_not_mixed_and_the_old_one_returns(two_reports):
    out, old, new, write = two_reports
    for count in range(len(old) + len(new)):
        if not (child := os.fork()):
            try:
                os.replace = failing_at(count, os.replace, lambda: os._exit(9))
                write()
            finally:
                os._exit(0)
        assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 9
        left = {name: text for name, text in contents(out).items() if not name.startswith(".")}
        assert left.items() <= old.items() or left.items() <= new.items()
        assert "report.json" not in left or left == old
        prepare_folder(out)
        assert contents(out) == old
