"""Share one subject's search among several processes."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import ExitStack
from dataclasses import replace
from typing import Any

from adversarial._errors import AuditError, Interrupted
from adversarial._model.findings import SubjectReport
from adversarial._search.hunt import Progress, hunt
from adversarial._search.search import Campaign
from adversarial._triage.merge import merge_subjects
from adversarial.families import FAMILIES, Family
from adversarial.subjects._process import Launch
from fdh.float_mode import in_default_mode

_POLL_SECONDS = 0.05
# In a worker: the order to stop, and its own counts of answers and findings. They have no locks,
# since a worker that was killed would hold one for ever.
_shared: tuple[Any, Any]


def hunt_in_parallel(
    launch: Launch, campaign: Campaign, jobs: int, stop: Callable[[], bool], progress: Progress
) -> SubjectReport:
    """Each worker has a pool to itself, so that the others' findings outlive it."""
    if jobs == 1:
        return hunt(launch, campaign, stop, progress)
    context = multiprocessing.get_context("spawn")  # the progress bar's thread rules out fork
    stopping, shown = context.RawValue("b"), [0, 0]
    counts = [context.RawArray("q", 2) for _ in range(jobs)]
    # A built-in family has taken its function's name, so pickle could not find the function.
    families = [f.name if f is FAMILIES.get(f.name) else f for f in campaign.families]
    with ExitStack() as pools:
        futures = [
            pools.enter_context(ProcessPoolExecutor(1, context, _join, (stopping, own))).submit(
                _work, launch, replace(campaign, families=(), shard=shard), families
            )
            for own, shard in zip(counts, campaign.shard.split(jobs), strict=True)
        ]
        while wait(futures, _POLL_SECONDS).not_done:
            ended = [
                future.result() for future in futures if future.done() and not future.exception()
            ]
            stopping.value = stop() or (campaign.first and any(part.findings for part in ended))
            totals = [sum(column) for column in zip(*counts, strict=True)]
            progress(f"{jobs} jobs", totals[0] - shown[0], totals[1] - shown[1])
            shown = totals
    errors = [error for future in futures if (error := future.exception())]
    killed = sum(isinstance(error, BrokenProcessPool) for error in errors)
    loss = f"{killed} of {jobs} workers were killed, and their part of the search is lost"
    for error in errors:
        if len(errors) == jobs or not isinstance(
            error, BrokenProcessPool | AuditError | Interrupted
        ):
            raise AuditError(loss) if isinstance(error, BrokenProcessPool) else error
    merged = merge_subjects([future.result() for future in futures if not future.exception()])
    failed = (str(error) for error in errors if isinstance(error, AuditError))
    merged.error = merged.error or (loss if killed else next(failed, None))
    return replace(merged, findings=merged.findings[:1]) if campaign.first else merged


def _join(stopping: Any, counts: Any) -> None:
    global _shared
    _shared = stopping, counts
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda *_: None)  # the parent decides; SIG_IGN would be inherited
    threading.Thread(target=_die_with_parent, daemon=True).start()


def _die_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os._exit(1)  # the subject's watchdog then ends the subject


@in_default_mode
def _work(launch: Launch, share: Campaign, families: list[Family | str]) -> SubjectReport:
    stopping, counts = _shared

    def count(_family: str, answers: int, findings: int) -> None:
        counts[:] = counts[0] + answers, counts[1] + findings

    campaign = replace(share, families=[FAMILIES[f] if isinstance(f, str) else f for f in families])
    return hunt(launch, campaign, lambda: bool(stopping.value), count)
