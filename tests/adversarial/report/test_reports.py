import json
from contextlib import suppress
from dataclasses import replace
from random import Random
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt

from adversarial._cli._terminal import show_summary
from adversarial._errors import AuditError
from adversarial._model.findings import FamilyTally, Finding, Report, SubjectReport
from adversarial._model.operations import QUERIES, SIGNATURES
from adversarial._model.profile import EVERY_OPERATION
from adversarial._model.trace import TraceError
from adversarial._report.files import read_report, write_report
from adversarial._report.picture import draw
from tests.adversarial.report.findings import HOSTILE, findings_for, inserts, report_of

TRIANGLE = "fdh-trace 1 float64\ninsert 0 0\ninsert 4 0\ninsert 0 4\n"
SVG = "{http://www.w3.org/2000/svg}"


def wrong(request, actual, **others):
    text = f"{TRIANGLE}{request}\n"
    return Finding(
        kind="wrong",
        operations=4,
        summary=f"{request} is wrong",
        expected="-",
        actual=actual,
        text=text,
        grade="gross",
        ulps=1.0,
        **others,
    )


def subject_with(*findings, name="hull"):
    profile = {"name": name, "operations": list(EVERY_OPERATION)}
    families = {"copies": FamilyTally(1, 5), "box": FamilyTally(1, 7), "bell": FamilyTally()}
    return SubjectReport(
        name, name, profile, ["--command", name], 12, 20, families, findings=list(findings)
    )


@pytest.fixture
def written(tmp_path):
    near = wrong("covers 2 2.0000000000000004", "true", families={"copies": 1})
    crash = Finding(
        kind="crash",
        operations=3,
        summary=HOSTILE,
        expected="ok",
        actual=f"{HOSTILE}\n{HOSTILE}",
        text=TRIANGLE,
        place=HOSTILE,
        stack=HOSTILE,
    )
    subjects = [subject_with(crash, near, name=HOSTILE), subject_with()]
    subjects.append(SubjectReport("dead", "", {}, ["--command", "x"], error=HOSTILE))
    report = Report("1", [0], 30, ["1/1"], subjects=subjects)
    write_report(report, tmp_path)
    return report


def test_a_report_reads_back_whole(written, tmp_path):
    assert read_report(tmp_path) == written


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [('"format": 1', '"format": 2', "upgrade"), ('"findings/', '"../', "outside")],
)
def test_a_report_that_cannot_be_trusted_is_refused(written, tmp_path, old, new, message):
    file = tmp_path / "report.json"
    file.write_text(file.read_text().replace(old, new))
    with pytest.raises(AuditError, match=message):
        read_report(tmp_path)


def test_junit_has_a_case_for_each_family(written, tmp_path):
    root = ElementTree.parse(tmp_path / "junit.xml").getroot()
    assert root.attrib == {"name": "fdh-audit", "tests": "7", "failures": "1", "errors": "1"}
    assert [suite.get("skipped") for suite in root] == ["1", "1", "0"]
    assert "covers 2 2.0000000000000004" in root.find(".//failure").text


def test_junit_has_only_what_jenkins_allows(written, tmp_path):
    allowed = {
        "testsuites": {"name", "tests", "failures", "errors"},
        "testsuite": {"name", "tests", "failures", "errors", "skipped"},
        "testcase": {"name", "classname"},
        **{outcome: {"type", "message"} for outcome in ("failure", "error", "skipped")},
    }
    for element in ElementTree.parse(tmp_path / "junit.xml").iter():
        assert set(element.attrib) <= allowed[element.tag]


def test_hostile_text_stays_text_in_markdown_files_and_the_terminal(written, tmp_path, capsys):
    show_summary(written, tmp_path)
    assert not {"\x1b", "\x00"} & set(capsys.readouterr().out)
    pages = [path.read_text() for path in tmp_path.rglob("*.md")]
    assert len(pages) == 3
    for page in pages:
        assert not {"\x1b", "\x00"} & set(page)
        html = MarkdownIt("commonmark").enable("table").render(page)
        assert "&lt;img src=x onerror=alert(1)&gt;|``` [a](b)" in html.partition("<pre>")[0]
        assert not any(markup in html for markup in ("<img src=x", 'href="b"'))
    for finding in json.loads((tmp_path / "report.json").read_text())["subjects"][0]["findings"]:
        assert finding["trace"].startswith("findings/img-src-x-onerror-alert-1-")


@pytest.mark.parametrize(
    ("request_", "actual", "panels"),
    [
        ("covers 9 9", "true", 1),
        ("covers 2 2.0000000000000004", "true", 2),
        ("covers 2 2", "false", 1),
        ("vertices", "0 0 4 0 1e-300 4", 2),
        ("vertices", "0 0 nan inf", 1),
        ("extreme 1 0", "0 0", 1),
        ("tangents 5 5", "0 0 4 0", 1),
        ("line_intersection 0 9 1 9", "0 4", 1),
        ("intersection 1 1 9 1 9 9", "none", 1),
    ],
)
def test_a_picture_zooms_only_where_the_error_is_too_small_to_see(request_, actual, panels):
    finding = wrong(request_, actual)
    picture = ElementTree.fromstring(draw(finding, subject_with(finding)).whole)
    assert len(picture.findall(f".//{SVG}polygon")) == panels
    assert all(len(shape.get("points").split()) >= 3 for shape in picture.iter(f"{SVG}polygon"))


def test_a_long_trace_is_abridged_but_kept(tmp_path):
    text = TRIANGLE + "".join(f"insert {x} {x * x}\n" for x in range(60))
    finding = replace(wrong("vertices", "none"), text=f"{text}vertices\n")
    write_report(Report("1", [0], 30, ["1/1"], subjects=[subject_with(finding)]), tmp_path)
    assert "and 39 more" in (tmp_path / "report.md").read_text()
    assert "(59, 3481)" in next(tmp_path.glob("findings/*.md")).read_text()
    assert text in (tmp_path / "report.html").read_text()


@pytest.mark.parametrize("name", QUERIES)
def test_any_wrong_answer_to_any_query_can_be_written_up(name, tmp_path):
    """A fault here would lose a whole audit at its last step."""
    rng, (count, shape) = Random(name), SIGNATURES[name][:2]
    values = ["0", "-0.0", "1", "2", "0.1", "5e-324", "-1.7e308", "1.7e308"]

    def numbers(size, others=()):
        return " ".join(rng.choices([*values, *others], k=size))

    findings = []
    for _ in range(12):
        points = [numbers(2) for _ in range(rng.randint(1, 4))]
        request = f"{name} {numbers(2 * (rng.randint(0, 3) if count is None else count))}"
        some = [*points, *points, numbers(2, ["nan", "inf"])]
        reply = {
            "truth": rng.choice(["true", "false"]),
            "location": rng.choice(["inside", "boundary", "outside"]),
            "number": numbers(1, ["nan", "inf"]),
            "point": rng.choice(some),
            "points": " ".join(rng.choices(some, k=rng.randint(0, 4))) or "none",
        }[shape]
        with suppress(TraceError):  # a direction of no length
            findings += findings_for(inserts(",".join(points)) + request, reply)
    write_report(report_of(*findings), tmp_path)
    assert len(list(tmp_path.glob("findings/*.md"))) == len({f.text for f in findings}) > 0
