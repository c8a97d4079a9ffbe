"""Run a finding's reproducer as its reader would, and read what it prints."""

import os
import re
import subprocess
import sys
from pathlib import Path

from adversarial._model.operations import parse_answer


def run_reproducer(reproducer, folder):
    """`python` is the tests' own interpreter."""
    (folder / reproducer.file).write_text(reproducer.source)
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    return subprocess.run(
        ["sh", "-c", reproducer.command],
        cwd=folder,
        env={**os.environ, "PATH": path},
        capture_output=True,
        text=True,
        timeout=300,
    )


def printed_answer(output, operation, *, floating=True):
    words = re.sub(r"[][(){},;]", " ", output.lower()).split()
    return parse_answer(operation, " ".join(words) or "none", floating=floating)
