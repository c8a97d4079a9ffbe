"""The commands that only list things."""

from adversarial._builtins.library import HELPERS
from adversarial._cli._terminal import say
from adversarial.families import FAMILIES
from adversarial.subjects._catalogue import catalogue


def subjects() -> None:
    """List the built-in subjects, and how to install those that are missing."""
    entries = catalogue()
    width = max(map(len, entries))
    for name, entry in entries.items():
        advice = entry.missing()
        say(f"{name:{width}}  {'missing' if advice else 'available':9}  {entry.summary}")
        if advice:
            say(f"{'':{width + 13}}{advice}", "dim")


def families() -> None:
    """List the families of traces, and the fault that each one hunts."""
    width = max(map(len, FAMILIES))
    for name, family in FAMILIES.items():
        say(f"{name:{width}}  {family.hunts}")


def helpers() -> None:
    """Print the folder that holds the helpers for C++, Java, JavaScript, Python and Rust."""
    say(str(HELPERS))
