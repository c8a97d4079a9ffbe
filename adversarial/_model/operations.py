"""The operations and their answers, as values and as text. Traces and the protocol share both."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, Literal, NamedTuple, TypeAlias

from adversarial._errors import excerpt
from adversarial._model.numerals import (
    Number,
    Point,
    built_in,
    format_number,
    nearest_double,
    parse_numbers,
    require_coordinate,
)
from fdh.float_mode import in_default_mode

# "ok", "true", "inside" and so on; a number; or points, of which there may be none.
Answer: TypeAlias = str | Number | tuple[Point, ...]

OK = "ok"
LOCATIONS = {1: "inside", 0: "boundary", -1: "outside"}
TRUTHS = {True: "true", False: "false"}


class Signature(NamedTuple):
    points: int | None  # None for any number: the points of a second hull
    answer: Literal["ok", "truth", "location", "sign", "number", "point", "points"]


SIGNATURES = {
    "insert": Signature(1, "ok"),
    "remove": Signature(1, "ok"),
    "discard": Signature(1, "truth"),
    "clear": Signature(0, "ok"),
    "len": Signature(0, "number"),
    "count": Signature(1, "number"),
    "covers": Signature(1, "truth"),
    "locate": Signature(1, "location"),
    "vertices": Signature(0, "points"),
    "extreme": Signature(1, "point"),
    "tangents": Signature(1, "points"),
    "intersects_line": Signature(2, "truth"),
    "line_intersection": Signature(2, "points"),
    "intersects": Signature(None, "truth"),
    "intersection": Signature(None, "points"),
    "area": Signature(0, "number"),
    "perimeter": Signature(0, "number"),
    "nearest": Signature(1, "point"),
    "distance": Signature(1, "number"),
    "diameter": Signature(0, "number"),
    "width": Signature(0, "number"),
    "minimum_rectangle": Signature(0, "points"),
    "orientation": Signature(3, "sign"),  # asked of a predicate, so it is no query of a hull
}
UPDATES = frozenset({"insert", "remove", "discard", "clear"})
QUERIES = tuple(name for name in SIGNATURES if name not in {*UPDATES, "orientation"})
# A class may have a `distance` or a `width` that means something else, so a method of one of these
# names is audited only if the profile lists it.
LISTED_ONLY = frozenset({"nearest", "distance", "diameter", "width", "minimum_rectangle"})
# An empty hull has no answer to these.
NEEDS_A_POINT = frozenset({"extreme", "nearest", "distance", "diameter", "width"})
_WORDS = {
    "ok": [OK],
    "truth": list(TRUTHS.values()),
    "location": list(LOCATIONS.values()),
    "sign": ["1", "0", "-1"],
}


class Operation(NamedTuple):
    """One line of a trace: an operation's name, its points and, optionally, the right answer.

    An answer is a word such as "true" or "inside", a number, or a tuple of points.
    """

    name: str
    points: tuple[Point, ...] = ()
    expected: Answer | None = None

    @property
    def is_query(self) -> bool:
        return self.name not in UPDATES

    @property
    def is_meaningful(self) -> bool:
        """False for a zero direction, or a line through one point twice."""
        if self.name == "extreme":
            return self.points[0] != (0, 0)
        return SIGNATURES[self.name].points != 2 or self.points[0] != self.points[1]


def parse_operation(text: str, *, floating: bool) -> Operation:
    name, *words = text.split() or [""]
    if name not in SIGNATURES:
        raise ValueError(f"unknown operation {excerpt(name)}; known are {', '.join(SIGNATURES)}")
    wanted = SIGNATURES[name].points
    if wanted is not None and len(words) != 2 * wanted:
        raise ValueError(f"{name} takes {2 * wanted} numbers, not {len(words)}")
    numbers = parse_numbers(words, floating=floating)
    if floating:
        numbers = [nearest_double(number) for number in numbers]
    for number in numbers:
        require_coordinate(number)
    operation = Operation(name, _pairs(numbers))
    if not operation.is_meaningful:
        raise ValueError(f"{name} needs a direction, and this one has no length")
    return operation


def format_operation(operation: Operation, write: Callable[[Number], str] = format_number) -> str:
    return " ".join([operation.name, *(write(v) for point in operation.points for v in point)])


def parse_answer(name: str, text: str, *, floating: bool) -> Answer:
    shape, words = SIGNATURES[name].answer, text.split()
    if shape in _WORDS:
        if len(words) != 1 or words[0] not in _WORDS[shape]:
            raise ValueError(f"expected {' or '.join(_WORDS[shape])}, not {excerpt(text)}")
        return words[0]
    if shape == "points" and words == ["none"]:
        return ()
    if not words or (shape != "points" and len(words) != (1 if shape == "number" else 2)):
        raise ValueError(f"expected {'points or none' if shape == 'points' else 'one ' + shape}")
    numbers = parse_numbers(words, floating=floating)
    return numbers[0] if shape == "number" else _pairs(numbers)


def format_answer(answer: Answer) -> str:
    if isinstance(answer, str):
        return answer
    if isinstance(answer, tuple):
        return " ".join(format_number(value) for point in answer for value in point) or "none"
    return format_number(answer)


def perform(hull: Any, operation: Operation) -> Answer:
    """Call the method of the contract that `operation` names. `clear` is left to the caller."""
    name, points = operation.name, operation.points
    count, shape = SIGNATURES[name]
    if name == "len":
        result: Any = len(hull)
    elif count is None:
        other = type(hull)()
        for point in points:
            other.insert(point)
        result = getattr(hull, name)(other)
    else:
        result = getattr(hull, name)(*points)

    if shape == "ok":
        return OK
    if shape == "truth":
        return TRUTHS[bool(result)]
    if shape == "location":
        return result if result in _WORDS[shape] else LOCATIONS[result]
    return _in_built_in_numbers(result, shape)


@in_default_mode  # the hull may have set another, in which a conversion loses subnormals
def _in_built_in_numbers(result: Any, shape: str) -> Answer:
    if shape == "sign":
        return _sign(result)
    if shape == "number":
        return built_in(result)
    rows: Iterable[Any] = [result] if shape == "point" else () if result is None else result
    return tuple((built_in(x), built_in(y)) for x, y in rows)


def _sign(turn: Any) -> str:
    if type(turn).__name__ in ("bool", "bool_"):  # NumPy's too
        raise TypeError("the predicate returned a truth value, but a turn has three signs")
    if turn != turn:
        raise ArithmeticError("the predicate returned NaN")
    return "1" if turn > 0 else "-1" if turn < 0 else "0"


def _pairs(numbers: Sequence[Number]) -> tuple[Point, ...]:
    if len(numbers) % 2:
        raise ValueError("a point has two coordinates, and one is left over")
    return tuple(zip(numbers[::2], numbers[1::2], strict=True))
