"""A finding as a program that calls the library directly."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from adversarial._builtins.entry import Reproducer
from adversarial._builtins.library import Library, render
from adversarial._model.numerals import Number, Point
from adversarial._model.operations import Operation


class HowToRun(NamedTuple):
    file: str
    command: str
    install: str


def literal(value: Number, language: str) -> str:
    """Text that the language reads as exactly this number."""
    if not isinstance(value, float):
        return str(value) if value.denominator == 1 else repr(value)
    if language == "r" and not (abs(value) < 2**20 and (value * 1024).is_integer()):
        return value.hex()  # R does not round all decimals correctly
    has_one_number_type = language in ("javascript", "r", "octave", "bash")
    return repr(value).removesuffix(".0") if has_one_number_type else repr(value)


def reproducer(
    library: Library,
    how_to_run: Callable[[Library, str], HowToRun],
    operations: Sequence[Operation],
    version: str,
) -> Reproducer:
    def pair(point: Point) -> str:
        return ", ".join(literal(value, library.language) for value in point)

    cleared = max((i + 1 for i, step in enumerate(operations) if step.name == "clear"), default=0)
    *earlier, last = operations[cleared:]
    source = render(
        f"{library.language}-reproducer",
        library,
        earlier=[(step.name, [*map(pair, step.points)]) for step in earlier],
        points=[*map(pair, _stored(earlier))],
        query=last.name,
        arguments=[*map(pair, last.points)],
    )
    file, command, install = how_to_run(library, version.partition(" ")[0])
    return Reproducer(library.language, file, source, command, install)


def _stored(operations: Sequence[Operation]) -> list[Point]:
    """Oldest first, as every static subject passes them: the order may matter to the library."""
    points: list[Point] = []
    for step in operations:
        if step.name == "insert":
            points.append(step.points[0])
        elif step.name == "remove":
            points.remove(step.points[0])
    return points
