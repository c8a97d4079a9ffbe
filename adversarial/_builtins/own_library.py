"""fdh's C++ library as a subject, compiled from the sources that come with the package."""

from importlib.util import find_spec
from pathlib import Path

from adversarial._builtins.entry import Entry
from adversarial._builtins.library import HELPERS
from adversarial._compiler import UnavailableError, cached_program, cached_text, compiler_version
from adversarial._version import fdh_version

GLUE = Path(__file__).with_suffix(".cpp")
_ROOMS = ("base", "exact", "forest", "static", "hull", "library")
_FLAGS = ("-std=c++20", "-O1", "-ffp-contract=off")


def _missing() -> str | None:
    try:
        compiler_version()
    except UnavailableError as error:
        return str(error)
    return None


def _command() -> list[str]:
    package = find_spec("fdh")
    assert package is not None
    assert package.origin is not None
    cpp = Path(package.origin).parent / "_fast" / "cpp"
    sources = [path for room in _ROOMS for path in sorted((cpp / room).glob("*.cpp"))]
    includes = [f'#include "{path.relative_to(cpp)}"\n' for path in sources]
    library = cached_text("fdh.cpp", "".join(line for line in includes if "inspector" not in line))
    flags = [str(library), *_FLAGS, f"-I{cpp}", f"-I{cpp / 'include'}", f"-I{HELPERS}"]
    flags.append(f'-DFDH_VERSION="{fdh_version()}"')
    read = [*sorted(cpp.rglob("*.?pp")), HELPERS / "fdh_subject.hpp"]
    return [str(cached_program(GLUE, flags, (path.read_text("utf-8") for path in read)))]


ENTRY = Entry("fdh::Hull, the C++ library", _missing, _command)
