"""How a subject writes a right answer, learnt so that most replies need no parsing.

A wrong guess costs only time: a line that differs from the guess goes to the judge.
"""

from collections.abc import Callable, Sequence

from adversarial._model.numerals import Number, Point, format_number, format_plain
from adversarial._search.affine import SYMMETRIES

Spelling = Callable[[Number], str]

# These write a whole number as a request does.
_PLAIN: tuple[Spelling, ...] = (lambda value: f"{value:.17g}", format_number, format_plain)
_DECORATED: tuple[Spelling, ...] = (lambda value: repr(float(value)), "{:f}".format)


class Style:
    """The guesses that every reply so far allows. The first of each list is the one in use."""

    def __init__(self, *, floating: bool) -> None:
        self.clockwise = False
        self.starts = list(SYMMETRIES)  # a ring starts at the vertex that is least under this map
        self.spellings = [*_PLAIN, *_DECORATED] if floating else [format_plain]

    @property
    def is_plain(self) -> bool:
        return self.spellings[0] in _PLAIN

    def learn(self, line: bytes, ring: Sequence[Point], *, clockwise: bool) -> None:
        """`line` is a right reply to `vertices`, and `ring` holds its three or more points."""
        self.clockwise = clockwise
        starts = [s for s in self.starts if min(s.points(ring)) == s.points(ring[:1])[0]]
        self.starts = starts or self.starts[:1]
        words, values = line.decode(errors="replace").split(), [v for p in ring for v in p]
        spellings = [spell for spell in self.spellings if list(map(spell, values)) == words]
        self.spellings = spellings or self.spellings[:1]

    @property
    def can_learn(self) -> bool:
        return len(self.starts) > 1 or len(self.spellings) > 1
