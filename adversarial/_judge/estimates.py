"""The harm of many rings at once, in doubles. It only picks what the exact judge should see."""

import numpy as np
from numpy.typing import NDArray

Places = NDArray[np.complex128]


def gaps(points: Places, rings: Places) -> NDArray[np.float64]:
    """From each point to each edge: shapes (..., k) and (..., h) give (..., k, h)."""
    along = (np.roll(rings, -1, axis=-1) - rings)[..., None, :]
    offsets = points[..., None] - rings[..., None, :]
    with np.errstate(all="ignore"):
        shares = (offsets * np.nan_to_num(1 / along, nan=0, posinf=0, neginf=0)).real
        misses: NDArray[np.float64] = np.abs(offsets - along * shares.clip(0, 1))
    return misses


def ring_errors(said: Places, true: Places) -> NDArray[np.float64]:
    """As `rings.squared_ring_error`, but not squared, and with each edge taken at its middle."""
    samples = np.concatenate([said, (said + np.roll(said, -1, axis=-1)) / 2], axis=-1)
    outside, inside = (gaps(*pair).min(-1).max(-1) for pair in ((true, said), (samples, true)))
    errors: NDArray[np.float64] = np.maximum(outside, inside)
    return errors
