"""Other libraries, and our own in C++, as subjects. Each is optional, and none is imported here."""

from functools import partial

from adversarial._builtins import cpp, java, javascript, own_library, python, scripts
from adversarial._builtins.entry import Entry
from adversarial._builtins.library import LIBRARIES, Library
from adversarial._builtins.reproducers import reproducer

_LANGUAGES = {"python": python, "javascript": javascript, "cpp": cpp, "java": java}


def _entry(library: Library) -> Entry:
    language = _LANGUAGES.get(library.language, scripts)
    return Entry(
        library.summary,
        partial(language.missing, library),
        partial(language.command, library),
        partial(reproducer, library, language.how_to_run),
    )


BUILT_INS: dict[str, Entry] = {
    "cpp": own_library.ENTRY,
    **{name: _entry(library) for name, library in LIBRARIES.items()},
}
