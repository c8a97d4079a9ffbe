"""Keys of dictionaries that no choice of coordinates can make collide.

Python hashes a number by its remainder modulo 2**61 - 1, so a dictionary of the multiples of that
is quadratic. It hashes text with a secret key. So a key is the hash of the digits, and the value.
"""

from typing import TypeAlias

from fdh._core.numbers import Coordinate, Point

NumberKey: TypeAlias = tuple[int, Coordinate]
PointKey: TypeAlias = tuple[int, Point]


def number_key(value: Coordinate) -> NumberKey:
    return hash(_digits(value)), value


def point_key(point: Point) -> PointKey:
    return hash(f"{_digits(point[0])} {_digits(point[1])}"), point


def _digits(value: Coordinate) -> str:
    """The same for equal numbers of any type."""
    over, under = value.as_integer_ratio()
    return f"{over:x}/{under:x}"
