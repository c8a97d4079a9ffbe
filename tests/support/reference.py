"""Which files make up the reference."""

from pathlib import Path

ROOT = Path(__file__).parents[2]

_SHARED = (
    "base",
    "calipers",
    "chains",
    "container",
    "crossing",
    "location",
    "nearest",
    "numbers",
    "overlap",
    "polygon",
    "predicates",
    "roots",
    "salted",
    "updates",
)


def reference_files():
    """As paths from the project's root."""
    own = sorted(path.name for path in (ROOT / "fdh" / "_exact").glob("*.py"))
    return [*(f"fdh/_core/{name}.py" for name in _SHARED), *(f"fdh/_exact/{name}" for name in own)]
