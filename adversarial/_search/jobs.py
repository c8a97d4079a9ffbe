"""Share one subject's search among several processes."""

import multiprocessing
import os
import queue
import signal
import threading
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from dataclasses import replace
from multiprocessing.synchronize import Event
from typing import Any

from adversarial._model.findings import SubjectReport
from adversarial._search.search import Campaign, Progress, search
from adversarial._triage.merge import merge_subjects
from adversarial.families import FAMILIES
from adversarial.families._script import Family
from adversarial.subjects._process import Launch
from fdh.float_mode import in_default_mode

_POLL_SECONDS = 0.05
_channels: tuple[Event, Any]  # in a worker: the order to stop, and the queue for its progress


def search_in_parallel(
    launch: Launch, campaign: Campaign, jobs: int, stop: Callable[[], bool], progress: Progress
) -> SubjectReport:
    if jobs == 1:
        return search(launch, campaign, stop, progress)
    context = multiprocessing.get_context("spawn")  # the progress bar's thread rules out fork
    stopping, news = context.Event(), context.Queue()
    with ProcessPoolExecutor(jobs, context, _join, (stopping, news)) as pool:
        # A built-in family has taken its function's name, so pickle could not find the function.
        families = [f.name if f is FAMILIES.get(f.name) else f for f in campaign.families]
        shares = [replace(campaign, families=(), shard=part) for part in campaign.shard.split(jobs)]
        futures = [pool.submit(_work, launch, share, families) for share in shares]
        while not all(future.done() for future in futures):
            ended = [future for future in futures if future.done()]
            if stop() or any(
                f.exception() or (campaign.first and f.result().findings) for f in ended
            ):
                stopping.set()
            with suppress(queue.Empty):
                progress(*news.get(timeout=_POLL_SECONDS))
    merged = merge_subjects([future.result() for future in futures])
    return replace(merged, findings=merged.findings[:1]) if campaign.first else merged


def _join(stopping: Event, news: Any) -> None:
    global _channels
    _channels = stopping, news
    news.cancel_join_thread()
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
    stopping, news = _channels
    campaign = replace(share, families=[FAMILIES[f] if isinstance(f, str) else f for f in families])
    return search(launch, campaign, stopping.is_set, lambda *step: news.put(step))
