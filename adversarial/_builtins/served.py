"""Under each subject's name, the class that serves a library in Python or in an interpreter."""

from functools import partialmethod
from importlib import metadata
from typing import Any

from adversarial._builtins.library import LIBRARIES, Library
from adversarial._builtins.scripts import Interpreter
from adversarial._model.numerals import Point
from adversarial.helpers.fdh_subject import Row, StaticHull, flattened


class Rebuilt(StaticHull):
    """A static hull, computed afresh after each update."""

    calls: dict[str, Any]
    _hull: Any = None

    def insert(self, point: Point) -> None:
        self._points.append(point)
        self._hull = None

    def remove(self, point: Point) -> None:
        super().remove(point)
        self._hull = None

    def vertices(self) -> Any:
        return self.ask("vertices")

    def _row_of(self, points: list[Point]) -> Row:
        return flattened(self.calls["vertices"](self.calls["hull"](points)))

    def ask(self, query: str, *points: Point) -> Any:
        if self._hull is None:
            self._hull = self.calls["hull"](list(self._points))
        return self.calls[query](self._hull, *points)


def _calls_and_version(library: Library) -> tuple[dict[str, Any], str]:
    if library.language != "python":
        interpreter = Interpreter(library)
        return {"hull": interpreter.hull}, interpreter.version
    calls: dict[str, Any] = {}
    exec(library.code, calls)
    if library.version:
        return calls, eval(library.version, calls)
    return calls, metadata.version(library.package)


def __getattr__(name: str) -> type:
    if name not in LIBRARIES:
        raise AttributeError(name)
    library = LIBRARIES[name]
    calls, version = _calls_and_version(library)
    profile = {**library.promises, "version": version}
    if library.dynamic:
        return type(name, (calls["Hull"],), {"profile": profile})
    queries = {
        query: partialmethod(Rebuilt.ask, query) for query in {*library.queries} - {"vertices"}
    }
    members = {"calls": {"vertices": list, **calls}, "profile": profile, **queries}
    return type(name, (Rebuilt,), members)
