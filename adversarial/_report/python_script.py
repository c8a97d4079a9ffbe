"""A script that makes a finding's calls on a Python subject.

The subject's own file is read, never run. If it imports the auditor, as one made by
`static_subject` does, the script carries a copy of it with the auditor taken out.
"""

import ast
from collections.abc import Iterator, Sequence
from keyword import iskeyword
from pathlib import Path
from tokenize import open as open_source

from adversarial._builtins.entry import Reproducer
from adversarial._model.numerals import Point
from adversarial._model.operations import SIGNATURES, Operation
from adversarial._model.profile import Profile
from adversarial._report.case import Case
from adversarial.subjects._static import static_subject

_FILE = "reproduce.py"
_WRAPPERS = ("static_subject", "predicate_subject")


def python_script(target: str, case: Case, profile: Profile, directory: Path) -> Reproducer | None:
    source, _, attribute = target.rpartition(":")
    name, _, argument = attribute.partition("@")
    dotted = name.split(".") + ([] if source.endswith(".py") else source.split("."))
    if not all(word.isidentifier() and not iskeyword(word) for word in dotted):
        return None
    if argument and not argument.isdecimal():
        return None
    opening, function = _opening(source, name.partition(".")[0], directory)
    if function is None:
        calls = list(_method_calls(f"{name}({argument})", case.operations))
    elif case.last.name == "orientation":
        calls = _predicate_call(function, case.last.points)
    else:
        calls = _static_call(function, case.operations, profile)
    imports = ["from fractions import Fraction"] * any("Fraction(" in call for call in calls)
    text = "\n".join([opening, *imports, "", *calls, ""])
    return Reproducer("python", _FILE, text, f"python {_FILE}")


def _opening(source: str, name: str, directory: Path) -> tuple[str, str | None]:
    """The text that defines `name`; or that defines a wrapped function, and that function."""
    is_file = source.endswith(".py")
    path = Path(source if is_file else source.replace(".", "/") + ".py")
    search = f"sys.path.insert(0, {str(path.parent)!r})\n" if is_file and path.parent.name else ""
    if (is_file or "." not in source) and (copied := _without_auditor(directory / path, name)):
        text, function = copied
        future = [line for line in text.splitlines(True) if line.startswith("from __future__")]
        rest = "".join(line for line in text.splitlines(True) if line not in future)
        return "".join([*future, f"import sys\n\n{search}" * bool(search), rest]), function
    if is_file and (search or not path.stem.isidentifier()):
        loading = f"{name} = runpy.run_path({source!r})[{name!r}]"
        return f"import runpy\nimport sys\n\n{search}{loading}", None
    return f"from {path.stem if is_file else source} import {name}", None


def _without_auditor(path: Path, name: str) -> tuple[str, str | None] | None:
    """None if the file does not use the auditor, or if `name` cannot do without it."""
    try:
        with open_source(path) as stream:
            text = stream.read()
        statements = ast.parse(text).body
    except (OSError, SyntaxError, ValueError):
        return None
    lines: list[str | None] = list(text.split("\n"))
    lost: set[str] = set()
    function = None
    for statement in statements:
        decorators = getattr(statement, "decorator_list", [])
        first = min(node.lineno for node in [statement, *decorators]) - 1
        last = statement.end_lineno or statement.lineno
        if name in _bound(statement) and len(decorators) == 1 and _is_wrapper(decorators[0]):
            function, last = name, statement.lineno - 1
        elif name in _bound(statement) and (wrapped := _wrapped(statement)):
            function = ast.unparse(wrapped)
            if _used(wrapped) & lost:
                return None
        elif _imports_auditor(statement) or _used(statement) & lost:
            lost |= _bound(statement)
        elif not (isinstance(statement, ast.If) and "__name__" in _used(statement.test)):
            continue
        lines[first:last] = [None] * (last - first)
    if not lost or name in lost:
        return None
    return "\n".join(line for line in lines if line is not None).strip(), function


def _imports_auditor(statement: ast.stmt) -> bool:
    if isinstance(statement, ast.Import):
        return any(alias.name.partition(".")[0] == "adversarial" for alias in statement.names)
    module = statement.module if isinstance(statement, ast.ImportFrom) else None
    return (module or "").partition(".")[0] == "adversarial"


def _is_wrapper(node: ast.expr) -> bool:
    return ast.unparse(node).rpartition(".")[2] in _WRAPPERS


def _wrapped(statement: ast.stmt) -> ast.expr | None:
    call = statement.value if isinstance(statement, ast.Assign | ast.AnnAssign) else None
    return (
        call.args[0]
        if isinstance(call, ast.Call) and _is_wrapper(call.func) and call.args
        else None
    )


def _bound(statement: ast.stmt) -> set[str]:
    if isinstance(statement, ast.Import | ast.ImportFrom):
        return {(alias.asname or alias.name).partition(".")[0] for alias in statement.names}
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return {statement.name}
    return _names(statement, ast.Store)


def _used(node: ast.AST) -> set[str]:
    return _names(node, ast.Load)


def _names(node: ast.AST, use: type[ast.expr_context]) -> set[str]:
    return {n.id for n in ast.walk(node) if isinstance(n, ast.Name) and isinstance(n.ctx, use)}


def _method_calls(new: str, operations: Sequence[Operation]) -> Iterator[str]:
    """The variables' names must not hide the subject's, which may well be `hull`."""
    yield f"subject = {new}"
    for position, step in enumerate(operations, 1):
        name, points, _ = step
        count, shape = SIGNATURES[name][:2]
        if name == "clear":
            yield f'if hasattr(subject, "clear"):\n    subject.clear()\nelse:\n    subject = {new}'
            continue
        call = f"subject.{name}({', '.join(map(repr, step.arguments))})"
        if name == "len":
            call = "len(subject)"
        elif count is None:
            yield "second = type(subject)()"
            yield from (f"second.insert({point!r})" for point in points)
            call = f"subject.{name}(second)"
        if position < len(operations) or shape == "ok":
            yield call
        elif shape == "points":
            yield f"answer = {call}\nfor x, y in () if answer is None else answer:\n    print(x, y)"
        else:
            yield f"print({'*' * (shape == 'point')}{call})"


def _predicate_call(function: str, points: Sequence[Point]) -> list[str]:
    call = f"{_callable(function)}({', '.join(map(repr, points))})"
    return [f"answer = {call}", "print(1 if answer > 0 else -1 if answer < 0 else 0)"]


def _static_call(function: str, operations: Sequence[Operation], profile: Profile) -> list[str]:
    given: list[Point] = []

    def record(points: list[Point]) -> list[Point]:
        given.extend(points)
        return []

    recorder = static_subject(record, duplicates=profile.duplicates)
    subject = recorder()
    for name, points, _ in operations:
        if name == "clear":
            subject = recorder()
        elif name in ("insert", "remove"):
            getattr(subject, name)(*points)
    subject.vertices()
    return [
        f"points = [{', '.join(map(repr, given))}]",
        f"for vertex in {_callable(function)}(list(points)):",
        '    print(*(vertex if hasattr(vertex, "__iter__") else points[vertex]))',
    ]


def _callable(expression: str) -> str:
    return f"({expression})" if expression.startswith("lambda") else expression
