"""The flags that settle how a point file is read, for any Typer command that reads one.

Importing this module loads neither NumPy nor the reader.
"""

import functools
import inspect
from collections.abc import Callable
from enum import StrEnum
from typing import Annotated, Any

import typer

__all__ = ["with_reading_flags"]


class _DecimalMark(StrEnum):
    POINT = "point"
    COMMA = "comma"


def _reading_flag(
    names: str, text: str, metavar: str | None = None, least: int | None = None
) -> Any:
    return typer.Option(
        names, help=text, metavar=metavar, min=least, show_default=False, rich_help_panel="Reading"
    )


_FLAGS = {
    "x": (str, _reading_flag("--x", "The x column: a name, or a position from 1.", "COLUMN")),
    "y": (str, _reading_flag("--y", "The y column.", "COLUMN")),
    "decimal": (_DecimalMark, _reading_flag("--decimal", "The decimal mark.")),
    "delimiter": (str, _reading_flag("--delimiter", "One character, 'tab' or 'blank'.", "CHAR")),
    "header": (bool, _reading_flag("--header/--no-header", "Whether a row names the columns.")),
    "comment": (str, _reading_flag("--comment", "What starts a comment, or 'none'.", "MARK")),
    "encoding": (str, _reading_flag("--encoding", "Such as cp1251 or shift_jis.", "NAME")),
    "sheet": (str, _reading_flag("--sheet", "The sheet, layer or zipped file to read.", "NAME")),
    "skip_missing": (bool, _reading_flag("--skip-missing", "Skip rows without coordinates.")),
    "skip_rows": (int, _reading_flag("--skip-rows", "Skip the first N lines or rows.", "N", 0)),
    "skip_footer": (int, _reading_flag("--skip-footer", "Skip the last N lines or rows.", "N", 0)),
}


def with_reading_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Give a Typer command the flags `--x`, `--y`, `--decimal` and so on.

    The command must have a parameter `reading`. It receives a dict of the flags that were given,
    ready for `fdh.read_points(path, **reading)`.
    """

    @functools.wraps(command)
    def gathered(**arguments: Any) -> None:
        given = {name: value for name in _FLAGS if (value := arguments.pop(name)) is not None}
        command(reading=given, **arguments)

    own = inspect.signature(command, eval_str=True).parameters.values()
    parameters = [parameter for parameter in own if parameter.name != "reading"] + [
        inspect.Parameter(
            name,
            inspect.Parameter.KEYWORD_ONLY,
            default=None,
            annotation=Annotated[kind | None, flag],
        )
        for name, (kind, flag) in _FLAGS.items()
    ]
    gathered.__dict__["__signature__"] = inspect.Signature(parameters)
    gathered.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return gathered
