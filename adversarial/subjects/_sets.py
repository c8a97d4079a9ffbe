"""Ask a subject for the hulls of many sets: in one request if it can, and else line by line."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from adversarial._model.numerals import nearest_double
from adversarial._model.operations import OK, Operation
from adversarial._model.profile import Profile
from adversarial.faults import Fault
from adversarial.subjects._blocks import Rings, answers_blocks, block_reply, block_request
from adversarial.subjects._limits import Pace
from adversarial.subjects._process import ProcessSubject
from adversarial.subjects._replies import parse_reply, request_line
from adversarial.subjects._subject import Reply

Sets = NDArray[np.complex128]  # a row for each


class Answers(NamedTuple):
    rings: Rings
    spoken: list[list[Reply]]  # for each set, if it was asked line by line

    def replies(self, index: int, size: int) -> list[Reply]:
        """To the steps of `trace_of_set`."""
        if self.spoken:
            return self.spoken[index]
        counts, points, errors = self.rings
        start = counts[:index].sum()
        ring = tuple(map(tuple, points[start : start + counts[index]].tolist()))
        return [*[OK] * (size + 1), errors.get(index, ring)]


def trace_of_set(points: Sets, profile: Profile) -> list[Operation]:
    nearest = profile.values.nearest
    inserts = (Operation("insert", ((nearest(p.real), nearest(p.imag)),)) for p in points.tolist())
    return [Operation("clear"), *inserts, Operation("vertices")]


def send_sets(subject: ProcessSubject, sets: Sets) -> None:
    if answers_blocks(subject.profile):
        requests = block_request(sets.view(float).reshape(*sets.shape, 2))
    else:
        steps = (step for points in sets for step in trace_of_set(points, subject.profile))
        requests = "".join(f"{request_line(step)}\n" for step in steps).encode()
    subject.pipe_for(len(sets)).send(requests)


def receive_sets(subject: ProcessSubject, sets: Sets, pace: Pace) -> Answers | Fault:
    """After a fault the process is gone, and with it whatever else was sent."""
    names = ["clear", *["insert"] * sets.shape[1], "vertices"]
    in_one = answers_blocks(subject.profile)
    lines, fault = subject.pipe_for(0).receive(1 if in_one else len(sets) * len(names), pace)
    answers: Answers | Fault
    if fault:
        answers = fault
    elif in_one:
        rings = block_reply(lines[0], len(sets))
        answers = rings if isinstance(rings, Fault) else Answers(rings, [])
    else:
        answers = _from_lines(lines, names, floating=subject.profile.values.floating)
    if isinstance(answers, Fault):
        subject.end_process()
    return answers


def _from_lines(lines: list[bytes], names: list[str], *, floating: bool) -> Answers | Fault:
    spoken: list[list[Reply]] = []
    errors, counts, values = {}, [], list[float]()
    for start in range(0, len(lines), len(names)):
        pairs = zip(names, lines[start : start + len(names)], strict=True)
        replies: list[Reply] = [
            OK
            if line == b"ok" and name != "vertices"
            else parse_reply(name, line, floating=floating)
            for name, line in pairs
        ]
        for fault in (reply for reply in replies if isinstance(reply, Fault)):
            if fault.fatal:
                return fault
            errors[len(spoken)] = fault
        ring = replies[-1] if isinstance(replies[-1], tuple) else ()
        spoken.append(replies)
        counts.append(len(ring))
        values += (nearest_double(value) for point in ring for value in point)
    return Answers(Rings(np.array(counts), np.array(values).reshape(-1, 2), errors), spoken)
