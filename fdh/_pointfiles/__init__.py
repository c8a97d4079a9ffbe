"""The one reader of point files: one module for each format, over one reader of tables."""

from fdh._pointfiles._reader import PointTable, read_coordinates, read_points, stream_coordinates
from fdh._pointfiles._reading import Label, PointFileError, ReadOptions
from fdh._pointfiles._table import Coordinates

__all__ = [
    "Coordinates",
    "Label",
    "PointFileError",
    "PointTable",
    "ReadOptions",
    "read_coordinates",
    "read_points",
    "stream_coordinates",
]

PointFileError.__module__ = PointTable.__module__ = read_points.__module__ = "fdh"
