"""The operations and their answers, as values and as text. Traces and the protocol share both."""

from collections.abc import Callable, Iterable, Sequence
from enum import Flag, auto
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


class Is(Flag):
    """What the auditor has to know of an operation, beyond the form of its request and answer."""

    UPDATE = auto()
    LISTED_ONLY = auto()  # a method of this name may mean something else, so a profile must list it
    NONEMPTY = auto()  # an empty hull has no answer
    DIRECTED = auto()  # its point is a direction
    AT_AN_X = auto()  # it takes one number X, which an `Operation` holds as the point (X, 1)
    AFFINE = auto()  # an affine map keeps the answer, or moves its points along with the others
    BY_TURNS = auto()  # orientation tests alone decide it
    STORED = auto()  # the answer is made of stored points
    RING = auto()  # the answer is a polygon, from any start and in either winding
    LENGTH = auto()  # the answer is made of square roots, so it may lose a few bits
    STABLE = auto()  # a slight change of the hull changes it slightly, so a tolerance can be judged
    SLOW = auto()  # the planner is slow at it, so it is asked seldom
    UPPER = auto()  # the upper chain alone can answer it
    LOWER = auto()

    HALF = UPPER | LOWER
    COUNTING = AFFINE | STABLE | HALF
    PREDICATE = AFFINE | STABLE | BY_TURNS
    MEASURE = LISTED_ONLY | NONEMPTY | SLOW
    ENVELOPE = LISTED_ONLY | NONEMPTY | AT_AN_X | STABLE


class Signature(NamedTuple):
    points: int | None  # None for any number: the points of a second hull
    answer: Literal["ok", "truth", "location", "sign", "number", "point", "points"]
    traits: Is
    weight: int = 1  # how often a probe asks it


SIGNATURES = {
    "insert": Signature(1, "ok", Is.UPDATE | Is.COUNTING),
    "remove": Signature(1, "ok", Is.UPDATE | Is.COUNTING),
    "discard": Signature(1, "truth", Is.UPDATE | Is.COUNTING),
    "clear": Signature(0, "ok", Is.UPDATE | Is.COUNTING),
    "len": Signature(0, "number", Is.COUNTING),
    "count": Signature(1, "number", Is.COUNTING),
    "covers": Signature(1, "truth", Is.PREDICATE | Is.HALF, weight=6),
    "locate": Signature(1, "location", Is.PREDICATE | Is.HALF, weight=6),
    "vertices": Signature(0, "points", Is.PREDICATE | Is.HALF | Is.STORED | Is.RING, weight=4),
    "extreme": Signature(
        1, "point", Is.AFFINE | Is.STABLE | Is.HALF | Is.STORED | Is.NONEMPTY | Is.DIRECTED, 2
    ),
    "tangents": Signature(1, "points", Is.PREDICATE | Is.STORED, weight=3),
    "intersects_line": Signature(2, "truth", Is.PREDICATE),
    "line_intersection": Signature(2, "points", Is.SLOW),
    "intersects": Signature(None, "truth", Is.AFFINE | Is.BY_TURNS | Is.SLOW),
    "intersection": Signature(None, "points", Is.RING | Is.SLOW),
    "area": Signature(0, "number", Is.STABLE | Is.SLOW),
    "perimeter": Signature(0, "number", Is.STABLE | Is.SLOW | Is.LENGTH),
    "nearest": Signature(1, "point", Is.MEASURE),
    "distance": Signature(1, "number", Is.MEASURE | Is.LENGTH),
    "diameter": Signature(0, "number", Is.MEASURE | Is.LENGTH),
    "width": Signature(0, "number", Is.MEASURE | Is.LENGTH),
    "minimum_rectangle": Signature(0, "points", Is.LISTED_ONLY | Is.SLOW | Is.RING),
    "maximum": Signature(1, "number", Is.ENVELOPE | Is.UPPER, weight=6),
    "minimum": Signature(1, "number", Is.ENVELOPE | Is.LOWER, weight=6),
    "orientation": Signature(3, "sign", Is.BY_TURNS | Is.STABLE | Is.HALF),
}


def names_that(trait: Is) -> frozenset[str]:
    """The operations that have the trait, or any of several."""
    return frozenset(name for name, signature in SIGNATURES.items() if signature.traits & trait)


UPDATES = names_that(Is.UPDATE)
LISTED_ONLY = names_that(Is.LISTED_ONLY)
NEEDS_A_POINT = names_that(Is.NONEMPTY)
ENVELOPE_QUERIES = names_that(Is.AT_AN_X)
AFFINE = names_that(Is.AFFINE)
DECIDED_BY_TURNS = names_that(Is.BY_TURNS)
STORED_POINTS = names_that(Is.STORED)
RINGS = names_that(Is.RING)
_UNPLACED = names_that(Is.DIRECTED | Is.AT_AN_X)
# Those of a whole hull, and so neither an envelope's nor a predicate's.
QUERIES = tuple(n for n in SIGNATURES if n not in {*UPDATES, *ENVELOPE_QUERIES, "orientation"})
_WORDS = {
    "ok": [OK],
    "truth": list(TRUTHS.values()),
    "location": list(LOCATIONS.values()),
    "sign": ["1", "0", "-1"],
}


class Operation(NamedTuple):
    """One line of a trace: an operation's name, its points and, optionally, the right answer.

    An answer is a word such as "true" or "inside", a number, or a tuple of points. `maximum X` and
    `minimum X` hold their number as the one point `(X, 1)`.
    """

    name: str
    points: tuple[Point, ...] = ()
    expected: Answer | None = None

    @property
    def is_query(self) -> bool:
        return self.name not in UPDATES

    @property
    def is_placed(self) -> bool:
        """Whether its points are places in the plane, and not a direction or an X."""
        return self.name not in _UNPLACED

    @property
    def arguments(self) -> tuple[Point | Number, ...]:
        """As its method takes them."""
        return (self.points[0][0],) if self.name in ENVELOPE_QUERIES else self.points

    @property
    def numbers(self) -> list[Number]:
        """Its arguments, as a request lists them."""
        if self.name in ENVELOPE_QUERIES:
            return [self.points[0][0]]
        return [value for point in self.points for value in point]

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
    if name in ENVELOPE_QUERIES:
        if len(words) != 1:
            raise ValueError(f"{name} takes 1 number, not {len(words)}")
        words.append("1")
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
    return " ".join([operation.name, *map(write, operation.numbers)])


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
    count, shape, _, _ = SIGNATURES[name]
    if name == "len":
        result: Any = len(hull)
    elif count is None:
        other = type(hull)()
        for point in points:
            other.insert(point)
        result = getattr(hull, name)(other)
    else:
        result = getattr(hull, name)(*operation.arguments)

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
