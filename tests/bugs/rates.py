"""How many sets the audit sends to a quick static subject, beside the five-line loop."""

import os
import shlex
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np

import fdh
from adversarial._builtins.library import HELPERS
from adversarial._compiler import cached_text
from tests.bugs import subjects
from tests.bugs.loop import draws
from tests.bugs.trials import audited

LOOP = "The loop, on OpenCV"
_EXAMPLES = subjects.FOLDER.parents[1] / "examples" / "subjects"
# Within this bound the products of the chains below are exact, so they are right.
_EXACT = {"name": "chain", "numbers": "int32", "max_abs": 2**25, "flat": False}
_CHAIN_IN_CPP = """
#include <algorithm>
#include <array>
#include <vector>

extern "C" int hull(const double* numbers, int count, double* out) {
    using Point = std::array<double, 2>;
    std::vector<Point> points(count), ring;
    for (int i = 0; i < count; ++i) points[i] = {numbers[2 * i], numbers[2 * i + 1]};
    std::sort(points.begin(), points.end());
    for (int half = 0; half < 2 && count; ++half, std::reverse(points.begin(), points.end())) {
        const std::size_t floor = ring.size();
        for (const Point& c : points) {
            for (; ring.size() > floor + 1; ring.pop_back()) {
                const Point a = ring.end()[-2], b = ring.back();
                if ((b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0])) break;
            }
            ring.push_back(c);
        }
        ring.pop_back();
    }
    for (const Point& p : ring) out = std::copy(p.begin(), p.end(), out);
    return int(ring.size());
}
"""
_CHAIN_IN_JAVASCRIPT = """
const isLeft = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]);

function half(sorted) {
  const chain = [];
  for (const point of sorted) {
    while (chain.length > 1 && !isLeft(chain.at(-2), chain.at(-1), point)) chain.pop();
    chain.push(point);
  }
  return chain.slice(0, -1);
}

function hull(points) {
  points.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  return [...half(points), ...half(points.reverse())];
}
"""
_OPENCV = """
import cv2
import numpy as np

from adversarial.subjects import static_subject

def rows(points):
    return cv2.convexHull(np.array(points, np.float32), returnPoints=False).ravel()

Hull = static_subject(rows, numbers="float32", collinear="allowed", flat=False)
"""


def measured_rates(auditor: str, seed: int, budget: float) -> dict[str, dict]:
    """The CPU time of an audit includes its start, its subject, its shrinking and its report."""
    rows = {LOOP: _loop_on_opencv(seed, budget)}
    for name, flags in _quick_subjects().items():
        before = os.times()
        with tempfile.TemporaryDirectory() as scratch:
            sets = audited(auditor, flags, seed, budget, Path(scratch)).get("sets")
        cpu = sum(os.times()[2:4]) - sum(before[2:4])
        rows[name] = {"sets": sets, "seconds": budget, "cpu_seconds": round(cpu, 2)}
    return rows


def _loop_on_opencv(seed: int, budget: float) -> dict:
    import cv2

    count, mismatches = 0, 0
    end, cpu = time.monotonic() + budget, time.process_time()
    for block in draws(seed, {"numbers": "float32"}):
        for points in block.astype(np.float32):
            rows = cv2.convexHull(points, returnPoints=False)
            mismatches += set(rows.ravel().tolist()) != set(fdh.convex_hull(points).tolist())
        count += len(block)
        if time.monotonic() > end:
            break
    return {"sets": count, "seconds": budget, "cpu_seconds": round(time.process_time() - cpu, 2)}


def _quick_subjects() -> dict[str, list[str]]:
    classes = _built("Chain.java", "FdhSubject.java", "javac", "-d", ".")
    program = _built("chain.rs", "fdh_subject.rs", "rustc", "-O", "--edition=2021") / "chain"
    commands = {
        "C++": subjects.shared_library_subject(subjects.shared_library(_CHAIN_IN_CPP), _EXACT),
        "Java": ["java", "-Xmx512m", "-XX:+UseSerialGC", "-cp", str(classes), "Chain"],
        "JavaScript": subjects.javascript_subject(_CHAIN_IN_JAVASCRIPT, _EXACT),
        "Rust": [str(program)],
    }
    return {
        "OpenCV, in Python": ["--subject", f"{cached_text('opencv_rows.py', _OPENCV)}:Hull"],
        **{f"A chain in {name}": ["--command", shlex.join(c)] for name, c in commands.items()},
    }


def _built(example: str, helper: str, *compiler: str) -> Path:
    """The folder in which that example was compiled, beside a copy of its helper."""
    helper_text = (HELPERS / helper).read_text()
    folder = cached_text(example, (_EXAMPLES / example).read_text(), [helper_text]).parent
    if not (folder / "built").exists():
        (folder / helper).write_text(helper_text)
        subprocess.run([*compiler, example], cwd=folder, check=True)
        (folder / "built").touch()
    return folder
