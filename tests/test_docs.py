"""Every example in the documentation runs, page by page, in a folder like a clone's top."""

import doctest
import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from adversarial._builtins.library import Library
from adversarial._cli import run as fdh_audit
from tests.support.reference import ROOT

pytestmark = pytest.mark.no_cover

PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
LINK = re.compile(r'(?:\]\(|src=")(?!https:)([^)#"]*)#?([^)"]*)')
OPTIONS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def run_session(text, names):
    example = doctest.DocTestParser().get_doctest(text, names, "page", None, 0)
    result = doctest.DocTestRunner(verbose=False, optionflags=OPTIONS).run(
        example, clear_globs=False
    )
    names.update(example.globs)
    assert result.attempted
    assert not result.failed


def run_commands(text, _):
    for command, *shown in (part.split("\n") for part in re.split(r"^\$ ", text, flags=re.M)[1:]):
        for tool in {"c++", "cmake", "node", "javac", "rustc"} & set(re.split(r'[\s"]', command)):
            if not shutil.which(tool):
                pytest.skip(f"needs {tool}")
        printed = subprocess.run(
            ["bash", "-c", command], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
        )
        wanted = "\n".join(shown)
        assert doctest.OutputChecker().check_output(wanted, printed.stdout, OPTIONS), printed.stdout
        is_meant_to_fail = re.search(r"error:|\d (finding|failed)", wanted)
        assert bool(printed.returncode) == bool(is_meant_to_fail), command


def save_module(text, _):
    """Its first line names the file, and a later command runs it."""
    Path(re.match(r"# (\w+\.py)\n", text)[1]).write_text(text, "utf-8")


def replay(text, _):
    Path("page.trace").write_text(text, "utf-8")
    assert fdh_audit(["replay", "page.trace", "--subject", "exact"]) == 0


def check_set_up(text, _):
    """These install the project or test it, and .ci/run is what runs them."""
    checks = (ROOT / ".ci" / "run").read_text().split()
    for line in text.splitlines():
        tool, target, *_ = line.split()
        assert (tool, target) == ("pip", "install") or (tool == "make" and target in checks)


def define_hull(text, _):
    """A row for the table of Python libraries."""
    ((name, row),) = tomllib.loads(text).items()
    names = {}
    exec(Library(name, "python", **row).code, names)
    assert sorted(names["hull"]([(0, 0), (3, 0), (1, 1), (0, 3)])) == [(0, 0), (0, 3), (3, 0)]


def show_cpp_example(text, _):
    """A whole file of the example project. Later commands build it, and the library before it."""
    assert text in [path.read_text("utf-8") for path in Path("examples/cpp").iterdir()]
    if not shutil.which("c++"):
        pytest.skip("needs c++")
    for name in ("CMakeLists.txt", "pyproject.toml", "fdh"):
        if not Path(name).exists():
            Path(name).symlink_to(ROOT / name)


RUNNERS = {
    "cmake": show_cpp_example,
    "cpp": show_cpp_example,
    "toml": define_hull,
    "pycon": run_session,
    "console": run_commands,
    "python": save_module,
    "trace": replay,
    "sh": check_set_up,
}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
@pytest.mark.heavy
def test_the_examples_of_a_page(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    names = {}
    for language, text in BLOCK.findall(page.read_text("utf-8")):
        RUNNERS[language](text, names)


@pytest.mark.parametrize("page", [*PAGES, *ROOT.glob("reports/*.md")], ids=lambda page: page.name)
def test_the_links_of_a_page(page):
    for path, anchor in LINK.findall(page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            titles = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", t.lower()).replace(" ", "-") for t in titles]
