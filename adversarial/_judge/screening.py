"""A first opinion on a whole block of answers, from `convex_hulls`. It accuses no one."""

import numpy as np
from numpy.typing import NDArray

import fdh
from adversarial._judge.estimates import Places, ring_errors
from adversarial._judge.gate import Gate
from adversarial._judge.tolerance import reach_of
from adversarial._model.diagnosis import ROUNDING_ULPS
from adversarial._model.profile import Profile
from adversarial._shapes import Doubles
from adversarial.faults import Fault
from adversarial.subjects._blocks import Rings
from adversarial.subjects._sets import receive_sets, send_sets

Indices = NDArray[np.int64]


class Block:
    """Sets of one size with their true hulls, less those that the profile rules out.

    A short ring is padded with its last vertex, so that all rings fit in one array.
    """

    def __init__(self, sets: Places, profile: Profile) -> None:
        self._profile = profile
        count, size = sets.shape
        groups = np.repeat(np.arange(count), size)
        _, offsets, rows = fdh.convex_hulls(sets.view(float).reshape(-1, 2), groups)
        counts = np.diff(offsets)
        rings = _padded(sets.ravel()[rows], offsets[:-1], counts)
        local = rings - rings[:, :1]
        extents = np.abs(local).max(axis=1) + np.finfo(float).tiny
        local /= extents[:, None]
        thickness = np.abs((local.conj() * np.roll(local, -1, axis=1)).imag.sum(axis=1)) / 2
        kept = np.full(count, True)
        if not profile.flat:  # as the planner has it, with room to spare for rounding
            least = 4 * counts * float(reach_of(profile)) / extents
            kept &= (counts > 2) & (thickness >= least)
        if profile.duplicates != "multiset":
            kept &= np.diff(np.sort(sets, axis=1), axis=1).all(axis=1)
        self.sets, self.thickness = sets[kept], thickness[kept]
        self._rings, self._counts, self._extents = rings[kept], counts[kept], extents[kept]

    def errors(self, answers: Rings) -> tuple[Indices, Doubles, NDArray[np.bool_]]:
        """The sets whose ring differs, about how far for their size, and whether that is harmful.

        A ring with points on its edges differs too, though the profile may allow it.
        """
        points = np.append(answers.points.view(complex).ravel(), np.nan)
        if self._profile.numbers == "float32":
            points = points.astype(np.complex64).astype(complex)
        counts, starts = answers.counts, np.cumsum(answers.counts) - answers.counts
        if self._profile.rings == "closed":
            counts = counts - ((counts > 1) & (points[starts] == points[starts + counts - 1]))
        rows = np.flatnonzero(~self._are_same(points, starts, counts))
        if not len(rows):
            return rows, np.zeros(0), np.zeros(0, bool)
        extents, true = self._extents[rows], self._rings[rows, : self._counts[rows].max()]
        said = _padded(points, starts[rows], counts[rows].clip(1, 2 * self.sets.shape[1]))
        with np.errstate(all="ignore"):
            errors = ring_errors(
                *((ring - true[:, :1]) / extents[:, None] for ring in (said, true))
            )
        # To give nothing for a sliver is only to take it for a hull with no area.
        if_empty = np.where(self._counts[rows] > 2, self.thickness[rows], 1)
        errors = np.where(counts[rows], np.nan_to_num(errors, nan=1), if_empty)
        ulps = np.abs(true).max(axis=1) * 2.0 ** (1 - self._profile.values.precision)
        harmless = ROUNDING_ULPS * ulps + float(reach_of(self._profile))
        return rows, errors, errors * extents > harmless

    def passed_by_baseline(
        self, gate: Gate, rows: Indices, is_harmful: NDArray[np.bool_]
    ) -> NDArray[np.bool_]:
        """Which of these sets it may do better on. Else a block's worst would be a shared fault."""
        baseline, passed = gate.baseline, np.full(len(rows), True)
        if not (baseline and len(rows) and baseline.takes_sets):
            return passed
        theirs = Block(self.sets[rows], baseline.profile)
        if len(theirs.sets) < len(rows) or baseline.profile.values != self._profile.values:
            return passed
        send_sets(baseline, theirs.sets)
        answers = receive_sets(baseline, theirs.sets, gate.baseline_pace)
        if not isinstance(answers, Fault):
            wrong, _, is_harmful_too = theirs.errors(answers.rings)
            passed[wrong] = is_harmful[wrong] & ~is_harmful_too
            passed[list(answers.rings.errors)] = False
        return passed

    def _are_same(self, points: Places, starts: Indices, counts: Indices) -> NDArray[np.bool_]:
        """From any start, in either winding."""
        lengths, steps = self._counts[:, None], np.arange(self._rings.shape[1])
        said = points.take(starts[:, None] + np.minimum(steps, lengths - 1), mode="clip")
        first = np.argmax(said == self._rings[:, :1], axis=1)[:, None]
        forwards, backwards = (
            np.take_along_axis(said, (first + way * np.minimum(steps, lengths - 1)) % lengths, 1)
            for way in (1, -1)
        )
        is_same: NDArray[np.bool_] = (counts == self._counts) & (
            (forwards == self._rings).all(axis=1) | (backwards == self._rings).all(axis=1)
        )
        return is_same


def _padded(points: Places, starts: Indices, counts: Indices) -> Places:
    return points[starts[:, None] + np.minimum(np.arange(counts.max()), counts[:, None] - 1)]
