"""A planned trace, compiled so that each of its affine images costs a few bulk operations.

The steps refer to their points by position in one table. To make an image, the table is mapped
and written out once, and the requests and the expected replies are picked from it. Equal bytes
need no judge. Replies that differ are mapped back and judged on the template's own points, and
only an image with a reply that fails there is planned and judged in full.
"""

from collections import Counter
from collections.abc import Sequence
from functools import cache, cached_property
from itertools import compress, count
from operator import itemgetter, ne
from typing import Any

from adversarial._judge.conventions import accepts, in_subject_numbers, opened, shown_expectation
from adversarial._judge.lattice import LatticeHull
from adversarial._judge.plan import Plan, follow, make_plan
from adversarial._judge.trial import between_resets
from adversarial._judge.verdict import Verdict, compare_lines
from adversarial._model.numerals import Point, format_plain
from adversarial._model.operations import AFFINE, STORED_POINTS, Answer, Operation, format_answer
from adversarial._model.profile import Profile
from adversarial._search.affine import IDENTITY, Affine
from adversarial._search.style import Spelling, Style
from adversarial.faults import Fault
from adversarial.subjects._replies import reply_to, request_line

_WORDS_IN_REPLY = {"extreme": 2, "tangents": 4}


class Template:
    def __init__(self, steps: Sequence[Operation], profile: Profile) -> None:
        self.profile = profile
        self.steps = between_resets(steps)
        self.answers = sum(s.is_query or s.name == "discard" for s in steps)
        self.points: list[Point] = []
        self.directions: list[Point] = []
        self._slots: dict[int, int] = {}  # by identity, since -0.0 == 0.0
        self._accepted: set[tuple[int, Answer]] = set()
        self._compile_requests()
        self._compile_replies()
        self.is_whole = all(type(x) is type(y) is int for x, y in self.points + self.directions)

    def requests(self, texts: list[bytes]) -> bytes:
        """`texts` has the points, and then the directions in reverse."""
        return self._format % tuple(map(texts.__getitem__, self._arguments))

    def replies(self, texts: list[bytes], keys: Sequence[Point], reverse: bool) -> list[bytes]:
        """A ring starts at its least key, and a chain at an end. `reverse` turns either round."""
        lines, is_whole = texts + self._words, self.profile.side == "both"
        for pick in self._rings:
            ring, ring_keys = pick(texts), pick(keys)
            start = ring_keys.index(min(ring_keys)) if is_whole else -reverse
            turned = ring[start::-1] + ring[:start:-1] if reverse else ring[start:] + ring[:start]
            lines.append(b" ".join(turned))
        return list(map(lines.__getitem__, self._replies))

    def accepts(self, index: int, answer: Answer) -> bool:
        """A subject tends to break a tie the same way in several images, so verdicts are kept."""
        if (index, answer) not in self._accepted:
            if not accepts(self.steps[index], answer, self.profile, self._stored[index]):
                return False
            self._accepted.add((index, answer))
        return True

    @cached_property
    def _stored(self) -> list[frozenset[Point]]:
        """The stored points after each step."""
        counts: Counter[Point] = Counter()
        states = [frozenset[Point]()]
        for step in self.steps[1:]:
            follow(counts, step, self.profile)
            states.append(states[-1] if step.is_query else frozenset(counts))
        return states

    def _slot(self, point: Point) -> int:
        slot = self._slots.setdefault(id(point), len(self.points))
        if slot == len(self.points):
            self.points.append(point)
        return slot

    def _compile_requests(self) -> None:
        lines, self._arguments = [], list[int]()
        for name, points, _ in self.steps:
            if name == "clear" or name not in AFFINE:  # no map moves it
                lines.append(request_line(Operation(name, points)))
                continue
            lines.append(name + " %b" * len(points))
            if name == "extreme":
                self.directions.append(points[0])
                self._arguments.append(-len(self.directions))
            else:
                self._arguments += map(self._slot, points)
        self._format = ("\n".join(lines) + "\n").encode()

    def _compile_replies(self) -> None:
        """A reply is a point, a fixed word or a ring. Those three lists are indexed as one."""
        words: dict[object, int] = {}
        rings: dict[int, int] = {}
        self._words: list[bytes] = []
        self._rings: list[itemgetter[Any]] = []
        replies: list[tuple[int, int]] = []  # which list, and where in it
        for step in self.steps:
            name, _, expected = step
            if name in STORED_POINTS and expected:
                assert isinstance(expected, tuple)
                if len(expected) == 1:
                    replies.append((0, self._slot(expected[0])))
                    continue
                if id(expected) not in rings:
                    rings[id(expected)] = len(self._rings)
                    self._rings.append(itemgetter(*map(self._slot, expected)))
                replies.append((2, rings[id(expected)]))
            else:
                if (name, expected) not in words:
                    words[name, expected] = len(self._words)
                    shown = shown_expectation(step, self.profile)
                    self._words.append(format_answer(shown).encode())
                replies.append((1, words[name, expected]))
        offsets = (0, len(self.points), len(self.points) + len(self._words))
        self._replies = [offsets[kind] + index for kind, index in replies]


class Image:
    """One trace to send: a template under an affine map."""

    def __init__(self, template: Template, affine: Affine = IDENTITY) -> None:
        self.template = template
        self._affine = affine
        self._points = affine.points(template.points)
        self._is_whole = template.is_whole and not affine.exponent
        self._texts = self._written(self._points, format_plain, plain=True)
        directions = affine.of_directions().points(template.directions[::-1])
        extra = self._written(directions, format_plain, plain=True)
        self.requests = template.requests(self._texts + extra)

    def __len__(self) -> int:
        return len(self.template.steps)

    @cached_property
    def plan(self) -> Plan:
        """The image as an ordinary plan, between two resets."""
        maps = {False: self._affine, True: self._affine.of_directions()}
        moved = (
            Operation(name, tuple(maps[name == "extreme"].points(points)))
            for name, points, _ in self.template.steps
        )
        plan = make_plan(moved, self.template.profile, LatticeHull)
        assert len(plan.steps) == len(self), "an image must keep to the profile"
        return plan

    def judge(self, lines: list[bytes], style: Style) -> Verdict:
        """`lines` are the replies. They may stop short."""
        texts = self._texts
        if not (self._is_whole and style.is_plain):
            texts = self._written(self._points, style.spellings[0], plain=False)
        keys = style.starts[0].points(self._points)
        expected = self.template.replies(texts, keys, self._affine.mirrors != style.clockwise)
        if lines == expected or (len(lines) == len(self) and self._lawful(lines, expected, style)):
            return Verdict(self.template.answers, answered=len(lines))
        return compare_lines(self.plan, lines)

    def _lawful(self, lines: list[bytes], expected: list[bytes], style: Style) -> bool:
        """Whether every line that differs from the expected one is right all the same."""
        template, profile = self.template, self.template.profile
        original = dict(zip(self._points, template.points, strict=True))
        point_of = dict(zip(self._texts, self._points, strict=True))
        judged: set[tuple[bytes, bytes]] = set()
        for index in compress(count(), map(ne, lines, expected)):
            step, line, guess = template.steps[index], lines[index], expected[index]
            if (step.name, profile.collinear, profile.side) == ("vertices", "dropped", "both"):
                if (line, guess) in judged:  # the verdict depends on the expected ring alone
                    continue
                judged.add((line, guess))
            words = line.split()
            pairs = map(b" ".join, zip(words[::2], words[1::2], strict=False))
            said: Any = tuple(map(point_of.get, pairs))
            has_form = step.name == "vertices" or len(words) == _WORDS_IN_REPLY.get(step.name)
            if not has_form or not said or None in said or len(words) % 2:
                said = reply_to(step, line, floating=profile.values.floating)
                if isinstance(said, Fault):
                    return False
                said = in_subject_numbers(step, said, profile)
            said = opened(step, said, profile)
            answer: Any = tuple(map(original.get, said)) if step.name in STORED_POINTS else said
            if step.name in STORED_POINTS and None in answer:
                return False
            if not template.accepts(index, answer):
                return False
            ring: Any = step.expected if step.name == "vertices" and style.can_learn else ()
            if len(ring) > 2 and len(ring) == len(answer) and answer[0] in ring:
                is_reversed = ring[ring.index(answer[0]) - 1] == answer[1]
                style.learn(line, said, clockwise=is_reversed != self._affine.mirrors)
        return True

    def _written(self, points: Sequence[Point], spell: Spelling, *, plain: bool) -> list[bytes]:
        if plain and self._is_whole:
            return [b"%d %d" % point for point in points]
        if self.template.is_whole:  # a grid has few values, and no negative zero among them
            spell = cache(spell)
        return [f"{spell(x)} {spell(y)}".encode() for x, y in points]
