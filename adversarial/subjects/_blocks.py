"""The request `hulls`, which asks a static subject about many sets at once, and its reply."""

import base64
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from adversarial._errors import excerpt
from adversarial._model.profile import Profile
from adversarial.faults import Fault, ProtocolViolation
from adversarial.subjects._replies import error_in, raised, split_error

# Each set may have an error of 1,000 characters to itself, and the reply has to fit on one line.
MOST_SETS = 4096


class Rings(NamedTuple):
    """The vertices of each set, one set after another. A coordinate may be NaN or infinite."""

    counts: NDArray[np.int64]  # 0 for a set that raised
    points: NDArray[np.float64]  # of shape (counts.sum(), 2)
    errors: dict[int, Fault]  # by set


def answers_blocks(profile: Profile) -> bool:
    """A helper cannot know what `--profile` has set, so `blocks` alone does not tell."""
    has_vertices = "vertices" in profile.operations
    return profile.blocks and profile.static and has_vertices and profile.numbers != "exact"


def block_request(sets: NDArray[np.float64]) -> bytes:
    """The line, with its end, that asks about m sets of n points in an array of shape (m, n, 2)."""
    counts = np.full(len(sets), sets.shape[1], "<i4")
    return b"hulls %s %s\n" % (_field(counts.tobytes()), _field(np.asarray(sets, "<f8").tobytes()))


def block_reply(line: bytes, m: int) -> Rings | Fault:
    """What a reply about `m` sets means. Never raises."""
    head, *texts = line.rstrip(b"\r\n").split(b"\t")
    if head.lstrip().startswith(b"error") and (fault := error_in(line.decode(errors="replace"))):
        return fault
    try:
        counts, points = _arrays(head.split(), m, len(texts))
    except ValueError as error:
        quoted = excerpt(line[:100].decode(errors="replace"))
        return ProtocolViolation(f"an unreadable reply: {error}, in {quoted}", fatal=True)
    faults = _faults(texts)
    failed = np.flatnonzero(counts < 0)
    errors = {
        index: faults[-count - 1]
        for index, count in zip(failed.tolist(), counts[failed].tolist(), strict=True)
    }
    return Rings(np.maximum(counts, 0), points, errors)


def _arrays(
    fields: list[bytes], m: int, error_count: int
) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
    if len(fields) != 2:
        raise ValueError("expected counts and points")
    counts, points = (b"" if f == b"-" else base64.b64decode(f, validate=True) for f in fields)
    if len(counts) != 4 * m:
        raise ValueError(f"expected {m} counts")
    sizes = np.frombuffer(counts, "<i4").astype(np.int64)
    if len(points) != 16 * int(np.maximum(sizes, 0).sum()):
        raise ValueError("the counts do not fit the points")
    if (sizes < -error_count).any():
        raise ValueError("a count names an error that is not there")
    return sizes, np.frombuffer(points, "<f8").astype(np.float64).reshape(-1, 2)


def _faults(texts: list[bytes]) -> list[Fault]:
    """An error with the stack of an earlier one has that one's number in its place."""
    stacks: dict[str, str] = {}
    faults = []
    for number, text in enumerate(texts, 1):
        message, stack = split_error(text.decode(errors="replace"))
        stacks[str(number)] = stack = stacks.get(stack, stack)
        faults.append(raised(f"error {message}".strip(), stack))
    return faults


def _field(data: bytes) -> bytes:
    return base64.b64encode(data) or b"-"
