"""Compare a subject's answers to `hulls` with those that it gives line by line."""

import numpy as np

from adversarial._model.numerals import format_plain
from adversarial._model.profile import parse_profile
from adversarial.faults import Fault
from adversarial.subjects._blocks import answers_blocks, block_reply, block_request
from adversarial.subjects._replies import parse_reply


def assert_blocks_agree_with_lines(replies_to, blocks):
    """`replies_to` takes request lines, and `blocks` are arrays of shape (m, n, 2)."""
    requests = ["hello 1"]
    for block in blocks:
        requests.append(block_request(block).decode().strip())
        for points in block.tolist():
            inserts = (f"insert {format_plain(x)} {format_plain(y)}" for x, y in points)
            requests += ["reset", *inserts, "vertices"]
    hello, *lines = replies_to(requests)
    assert answers_blocks(parse_profile(hello))
    answers = (line.encode() for line in lines if line != "ok")
    for block in blocks:
        rings = block_reply(next(answers), len(block))
        ends = np.cumsum(rings.counts)
        for index, (count, end) in enumerate(zip(rings.counts, ends, strict=True)):
            by_line = parse_reply("vertices", next(answers), floating=True)
            if isinstance(by_line, Fault):
                error = rings.errors.pop(index)
                assert (error, error.place, count) == (by_line, by_line.place, 0)
            else:  # bit for bit, since 0.0 == -0.0
                assert rings.points[end - count : end].tobytes() == np.array(by_line).tobytes()
        assert not rings.errors
