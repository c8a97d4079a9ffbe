"""report.html, in a real browser."""

import shutil
from dataclasses import replace
from random import Random

import pytest
from playwright.sync_api import sync_playwright

from adversarial._report.files import write_report
from adversarial.faults import RaisedError
from tests.adversarial.report.findings import HOSTILE, found, inserts, report_of

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "google-chrome"))), None)
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs Chromium on PATH")

# By the boxes that the browser gives the text, and not by our own estimate of them.
CROSSED_LABELS = """() => [...document.querySelectorAll("text.label")].filter(label => {
    const box = label.getBBox(), panel = label.parentNode;
    const holds = p => p.x > box.x && p.x < box.x + box.width
        && p.y > box.y && p.y < box.y + box.height;
    return [...panel.querySelectorAll("path, rect")].some(path => {
        for (let at = 0, end = path.getTotalLength(); at < end; at += 3)
            if (holds(path.getPointAtLength(at))) return true;
    });
}).map(label => label.textContent)"""


def scattered(seed):
    rng = Random(seed)
    points = [f"{rng.randint(-9, 9)} {rng.randint(-9, 9) / 4}" for _ in range(5)]
    return found(inserts(",".join(points)) + "vertices", " ".join(points * 2))


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    near = found(inserts("0 0,4 0,0 4") + "covers 2 2.0000000000000004", "true")
    crash = found(inserts("0 0,4 0,0 4") + "vertices", RaisedError(HOSTILE + "x" * 200))
    report = report_of(near, *map(scattered, range(8)))
    report.subjects.append(replace(report.subjects[0], name=HOSTILE, findings=[crash]))
    report.subjects.append(replace(report.subjects[0], name="clean", findings=[]))
    folder = tmp_path_factory.mktemp("report")
    write_report(report, folder)
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=CHROMIUM, args=quiet).new_page()
        requests, problems = [], []
        page.on("request", lambda request: requests.append(request.url))
        for event in ("dialog", "pageerror", "console"):
            page.on(event, lambda problem: problems.append(problem))
        page.goto((folder / "report.html").as_uri())
        assert (requests, problems) == ([page.url], [])
        yield page


def test_outside_text_stays_text(page):
    assert page.locator("img, script").count() == 0
    assert "<img src=x onerror=alert(1)>" in page.locator("h3").first.inner_text()


@pytest.mark.parametrize("width", [360, 1280])
def test_the_page_opens_with_the_worst_finding_of_any_subject(page, width):
    page.set_viewport_size({"width": width, "height": 800})
    page.evaluate("scrollTo(0, 0)")
    labels = page.locator("h3 .tag").all_inner_texts()
    assert (labels[0], labels[-1]) == ("crash", "rounding")
    verdicts = page.locator("#verdicts").bounding_box()
    assert verdicts["y"] < 200
    assert page.locator("article").first.bounding_box()["y"] < 300 + verdicts["height"]
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    panels = page.locator("article").last.locator("svg").all()
    assert [panel.bounding_box()["width"] > 300 for panel in panels] == [True, True]


def test_no_edge_crosses_a_label(page):
    assert page.locator("text.label").count() > 25
    assert page.evaluate(CROSSED_LABELS) == []


def test_the_matrix_leads_to_the_findings(page):
    cells = page.locator("#matrix tbody tr").first.locator("td").all_inner_texts()
    assert [cell.strip() for cell in cells[1:]] == ["crash", "9"]
    page.locator("#matrix a.rounding").click()
    finding = page.locator("article:target")
    assert "fdh-audit replay findings/" in finding.inner_text()
    assert "zoom" in finding.locator("svg").last.text_content()
