"""A whole campaign: each subject in turn, with an equal part of the budget."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import replace

from adversarial._errors import AuditError, Interrupted
from adversarial._model.findings import Report, SubjectReport
from adversarial._search.hunt import Progress
from adversarial._search.jobs import hunt_in_parallel
from adversarial._search.search import Campaign
from adversarial._version import fdh_version
from adversarial.subjects._process import Launch

Display = Callable[[str, float], AbstractContextManager[Progress]]


def _no_display(_name: str, _budget: float) -> AbstractContextManager[Progress]:
    return nullcontext(lambda *_: None)


def audit(
    launches: Sequence[Launch],
    campaign: Campaign,
    jobs: int = 1,
    stop: Callable[[], bool] = lambda: False,
    display: Display = _no_display,
) -> Report:
    report = Report(fdh_version(), [campaign.seed], campaign.budget, [str(campaign.shard)])
    report.hunts = {family.name: family.hunts for family in campaign.families}
    share = replace(campaign, budget=campaign.budget / len(launches))
    with suppress(Interrupted):
        for launch in launches:
            name = launch.name
            try:
                with display(name, share.budget) as progress:
                    subject = hunt_in_parallel(launch, share, jobs, stop, progress)
            except AuditError as error:
                subject = SubjectReport(name, "", {}, list(launch.arguments), error=str(error))
            report.subjects.append(subject)
            if campaign.first and subject.findings:
                break
    report.interrupted = stop()
    return report
