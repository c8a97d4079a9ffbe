"""An exact, fully dynamic planar convex hull."""

from importlib import import_module
from typing import TYPE_CHECKING

_READER_NAMES = ("PointFileError", "PointTable", "read_points")
__all__ = [
    "ExactHull",
    "FastHull",
    "Location",
    "PointFileError",
    "PointTable",
    "convex_hull",
    "convex_hulls",
    "convex_layers",
    "hull_measures",
    "orientation",
    "read_points",
]

if TYPE_CHECKING:
    from fdh._geometry import (
        ExactHull,
        FastHull,
        Location,
        convex_hull,
        convex_hulls,
        convex_layers,
        hull_measures,
        orientation,
    )
    from fdh._pointfiles import PointFileError, PointTable, read_points
else:
    # Names load on first use, so that a command which needs only `fdh.flags` starts quickly.
    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module 'fdh' has no attribute {name!r}")
        home = import_module("fdh._pointfiles" if name in _READER_NAMES else "fdh._geometry")
        globals()[name] = getattr(home, name)
        return globals()[name]

    def __dir__():
        return sorted({*globals(), *__all__})
