"""Several runs as one: the shards of a campaign, or audits of different subjects."""

import json
from collections import Counter, defaultdict
from collections.abc import Sequence

from adversarial._errors import AuditError
from adversarial._judge.scorecard import worst_verdict
from adversarial._model.findings import FamilyTally, Report, SubjectReport
from adversarial._triage.causes import grouped


def merge_reports(reports: Sequence[Report]) -> Report:
    parts: dict[str, list[SubjectReport]] = defaultdict(list)
    covered: dict[tuple[str, int], list[str]] = defaultdict(list)
    for report in reports:
        for subject in report.subjects:
            identity = json.dumps([subject.name, subject.profile], sort_keys=True)
            parts[identity].append(subject)
            if len(report.seeds) == 1:
                covered[identity, report.seeds[0]] += report.shards
    notes = [note for report in reports for note in report.notes if not _is_gap(note)]
    for (identity, seed), shards in covered.items():
        notes += _gaps(parts[identity][0].name, seed, shards)
    return Report(
        fdh_version=", ".join(sorted({report.fdh_version for report in reports})),
        seeds=sorted({seed for report in reports for seed in report.seeds}),
        budget=sum(report.budget for report in reports),
        shards=sorted({shard for report in reports for shard in report.shards}),
        interrupted=any(report.interrupted for report in reports),
        notes=list(dict.fromkeys(notes)),
        hunts={name: text for report in reports for name, text in report.hunts.items()},
        subjects=[merge_subjects(same) for same in parts.values()],
    )


def merge_subjects(parts: Sequence[SubjectReport]) -> SubjectReport:
    first = parts[0]
    merged = SubjectReport(first.name, first.version, first.profile, first.arguments)
    merged.directory = first.directory
    for part in parts:
        merged.checked += part.checked
        merged.operations += part.operations
        merged.sets += part.sets
        merged.add_skipped(part.skipped)
        merged.notes += [note for note in part.notes if note not in merged.notes]
        merged.audited += [name for name in part.audited if name not in merged.audited]
        merged.error = merged.error or part.error
        for domain, verdict in part.verdicts.items():
            merged.verdicts[domain] = worst_verdict([verdict, merged.verdicts.get(domain, verdict)])
        for name, tally in part.families.items():
            total = merged.families.setdefault(name, FamilyTally())
            total.cases += tally.cases
            total.checked += tally.checked
    merged.findings = grouped([finding for part in parts for finding in part.findings])
    merged.fixed = grouped([finding for part in parts for finding in part.fixed])
    return merged


def _gaps(subject: str, seed: int, shards: list[str]) -> list[str]:
    for shard, count in Counter(shards).items():
        if count > 1:
            raise AuditError(f"{subject}, seed {seed}, shard {shard} would be counted twice")
    totals = {int(shard.partition("/")[2]) for shard in shards}
    absent = [
        f"{k}/{n}" for n in sorted(totals) for k in range(1, n + 1) if f"{k}/{n}" not in shards
    ]
    return [f"missing shards of {subject}, seed {seed}: {', '.join(absent)}"] if absent else []


def _is_gap(note: str) -> bool:
    return note.startswith("missing shards of ")
