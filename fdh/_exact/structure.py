"""The whole data structure: the columns, and an upper and a lower half over their ends."""

from collections import Counter

from fdh._core.location import Location
from fdh._core.numbers import INSERT, Point
from fdh._core.salted import PointKey
from fdh._exact.columns import BOTTOM, TOP, Columns
from fdh._exact.half_hull import LOWER, UPPER, HalfHull


class Structure:
    """It takes over `copies`. An update that is interrupted leaves it unfit for any use."""

    def __init__(self, copies: Counter[PointKey], bucket_size: int) -> None:
        self.columns = Columns(copies)
        self.upper = HalfHull(UPPER, bucket_size, self.columns.ends(TOP))
        self.lower = HalfHull(LOWER, bucket_size, self.columns.ends(BOTTOM))

    def update(self, code: int, point: Point) -> None:
        """Insert or remove one copy, and tell each half if the end of the column has changed."""
        columns, x = self.columns, point[0]
        top, bottom = columns.end(x, TOP), columns.end(x, BOTTOM)
        if code == INSERT:
            columns.add(point)
        else:
            columns.remove(point)
        self.upper.replace(top, columns.end(x, TOP))
        self.lower.replace(bottom, columns.end(x, BOTTOM))

    def locate(self, point: Point) -> Location:
        location = min(self.upper.locate(point)[0], self.lower.locate(point)[0])
        if location == Location.INSIDE and any(point[0] == x for x, _ in self.upper.ends()):
            return Location.BOUNDARY  # on a vertical edge, which neither half has
        return location

    def check(self) -> None:
        self.columns.check()
        self.upper.check(self.columns.ends(TOP))
        self.lower.check(self.columns.ends(BOTTOM))
