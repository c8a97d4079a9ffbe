"""The report as Markdown and as one self-contained HTML page, and each finding as a bug report."""

from collections.abc import Mapping
from pathlib import Path

from markupsafe import Markup

from adversarial._model.findings import DOMAINS, Finding, Report, SubjectReport
from adversarial._model.profile import checked_profile
from adversarial._report import wording
from adversarial._report.case import case_of
from adversarial._report.picture import Picture
from adversarial._report.proof import CROSS, proof
from adversarial._report.reproducers import reproducer_of
from adversarial._report.story import story, story_rows
from adversarial._report.templating import template
from adversarial._report.wkt import geometries


def markdown(report: Report, folder: Path) -> str:
    return template("report.md").render(
        report=report, domains=DOMAINS, say=wording, story=story, folder=folder
    )


def html(report: Report, folder: Path, pictures: Mapping[str, Picture]) -> str:
    families = dict.fromkeys(name for subject in report.subjects for name in subject.families)
    drawn = {stem: Markup("".join(picture.panels)) for stem, picture in pictures.items()}
    return template("report.html").render(
        report=report,
        say=wording,
        story=story_rows,
        folder=folder,
        domains=DOMAINS,
        families=families,
        pictures=drawn,
    )


def bug_report(finding: Finding, subject: SubjectReport, report: Report, folder: Path) -> str:
    case = case_of(finding)
    stored = case.stored(checked_profile(subject.profile))
    return template("finding.md").render(
        finding=finding,
        subject=subject,
        version=report.fdh_version,
        say=wording,
        stem=finding.stem(subject.name),
        story=story(finding, whole=True),
        floating=case.floating,
        geometries=geometries(case, stored),
        proof=proof(case, stored),
        cross=CROSS,
        reproducer=reproducer_of(case, subject),
        beside=not subject.is_built_in,
        replay=subject.replay_command(finding, folder),
    )
