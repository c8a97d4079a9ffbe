"""The report as JUnit XML: a suite for each subject, and a test case for each family."""

from pathlib import Path
from xml.etree import ElementTree

from adversarial._model.findings import Report, SubjectReport
from adversarial._report import wording
from adversarial._report.templating import abridged, readable


def render(report: Report, folder: Path) -> str:
    root = ElementTree.Element("testsuites", name="fdh-audit")
    for subject in report.subjects:
        _add_suite(root, subject, folder)
    _count(root)
    del root.attrib["skipped"]  # Jenkins's schema has it only on a suite
    ElementTree.indent(root)
    return ElementTree.tostring(root, encoding="unicode", xml_declaration=False) + "\n"


def _add_suite(root: ElementTree.Element, subject: SubjectReport, folder: Path) -> None:
    suite = _add(root, "testsuite", name=subject.name)
    for family, tally in subject.families.items():
        case = _add(suite, "testcase", classname=subject.name, name=family)
        if findings := subject.findings_of(family):
            failure = _add(case, "failure", type=findings[0].kind, message=findings[0].cause)
            stories = (
                f"{f.cause}\n{subject.replay_command(f, folder)}\n{abridged(f.text)}"
                for f in findings
            )
            failure.text = readable("\n\n".join(stories))
        elif not tally.checked:
            _add(case, "skipped", message="no answer was compared")
    if subject.error or not (subject.checked or subject.findings):
        case = _add(suite, "testcase", classname=subject.name, name="audit")
        _add(case, "error", message=wording.caveats(subject)[0])
    _count(suite)


def _add(parent: ElementTree.Element, tag: str, **attributes: str) -> ElementTree.Element:
    return ElementTree.SubElement(parent, tag, {k: readable(v) for k, v in attributes.items()})


def _count(element: ElementTree.Element) -> None:
    tags = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}
    for attribute, tag in tags.items():
        element.set(attribute, str(len(list(element.iter(tag)))))
