"""Cut a trace into pipelined batches that fit a subject's speed and the time on offer."""

import time
from collections.abc import Iterator, Sequence

from adversarial._model.operations import UPDATES, Operation
from adversarial.subjects._limits import Pace

LARGEST_BATCH = 256
_QUICK, _SLOW = 0.02, 0.1  # seconds for a batch
_QUERY_SHARE = 0.6


def batches(steps: Sequence[Operation], pace: Pace, largest: int) -> Iterator[list[int]]:
    """The indices to send together; the time until the next is asked for counts as their cost.

    Queries are left out while they are ahead of their share of the time, so that a slow
    subject still gets to the large hulls late in a trace.
    """
    started = time.monotonic()
    size, query_cap, query_seconds = min(32, largest), 4, 0.0
    lock_step_from = len(steps) - pace.lock_step_tail
    index = 0
    while index < len(steps) and (now := time.monotonic()) - started < pace.seconds:
        affordable = query_seconds < pace.seconds * _QUERY_SHARE * (0.05 + index / len(steps))
        end = min(index + size, max(lock_step_from, index + 1), len(steps))
        batch: list[int] = []
        queries = 0
        while index < end and queries < query_cap:
            is_update = steps[index].name in UPDATES
            if is_update or affordable:
                batch.append(index)
                queries += not is_update
            index += 1
        if not batch:
            continue
        yield batch
        cost = time.monotonic() - now
        query_seconds += cost if queries else 0
        if cost > _SLOW:
            size, query_cap = max(1, size // 2), max(1, queries // 2)
        elif cost < _QUICK:
            size, query_cap = min(2 * size, largest), max(query_cap, 2 * queries)
