"""Installs a release from its registry, and gives the command that serves its hull."""

import json
import os
import shutil
import subprocess
import tomllib
from collections.abc import Callable
from pathlib import Path

from adversarial._builtins.library import HELPERS
from adversarial._compiler import cached_program, cached_text

FOLDER = Path(__file__).parent
BUILD = Path(os.environ.get("FDH_BUGS_BUILD") or FOLDER.parents[1] / "build" / "bugs").absolute()
GLUE = tomllib.loads((FOLDER / "glue.toml").read_text())
# Without fused multiply-adds, a witness fails on any processor.
CXX_FLAGS = ("-std=c++17", "-O2", "-ffp-contract=off")


def profile_of(name: str, version: str, promises: dict) -> dict:
    return {"name": name, "version": version, "collinear": "allowed", "flat": False, **promises}


def release_command(name: str, version: str) -> list[str]:
    """`name` is a table of glue.toml. The helper is always this tree's."""
    glue = GLUE[name]
    serve = {"pypi": _from_pypi, "npm": _from_npm, "conda-forge": _from_conda_forge}
    profile = profile_of(name, version, glue.get("profile", {}))
    return serve[glue["registry"]](glue, version, profile)


def python_subject(python: str, code: str, profile: dict, *paths: Path) -> list[str]:
    head = f"import sys\nsys.path[:0] = {[str(path) for path in (*paths, HELPERS)]}\n"
    tail = f"import fdh_subject\nfdh_subject.serve_static(hull, {profile})\n"
    return [python, "-I", str(cached_text("subject.py", f"{head}{code}\n{tail}"))]


def javascript_subject(code: str, profile: dict) -> list[str]:
    helper = json.dumps(str(HELPERS / "fdh-subject.js"))
    text = f"{code}\nrequire({helper}).serveStatic(hull, {json.dumps(profile)});\n"
    return ["node", str(cached_text("subject.cjs", text))]


def shared_library_subject(library: Path, profile: dict) -> list[str]:
    """host.cpp says what the library exports."""
    source = cached_text("host.cpp", (FOLDER / "host.cpp").read_text())
    helper = cached_text("fdh_subject.hpp", (HELPERS / "fdh_subject.hpp").read_text())
    host = cached_program(source, [*CXX_FLAGS, f"-I{helper.parent}", "-ldl"], [])
    return [str(host), str(library), json.dumps(profile)]


def shared_library(code: str, *flags: str) -> Path:
    source = cached_text("hull.cpp", code)
    return cached_program(source, [*CXX_FLAGS, "-shared", "-fPIC", *flags], [])


def _from_pypi(glue: dict, version: str, profile: dict) -> list[str]:
    python = str(_conda_package("python", glue["python"], "pip") / "bin" / "python")
    pip = [python, "-m", "pip", "install", "-q", "--only-binary=:all:", "--no-compile"]
    wanted = f"{glue['package']}=={version}"
    name = f"{glue['package']}-{version}-python{glue['python']}"
    folder = _installed(name, lambda into: [*pip, "--target", into, wanted, "numpy"])
    return python_subject(python, glue["code"], profile, folder)


def _from_npm(glue: dict, version: str, profile: dict) -> list[str]:
    npm = ["npm", "install", "--silent", "--ignore-scripts", "--no-package-lock", "--prefix"]
    package = glue["package"]
    folder = _installed(f"{package}-{version}", lambda into: [*npm, into, f"{package}@{version}"])
    path = json.dumps(str(folder / "node_modules" / package))
    return javascript_subject(f"const library = require({path});\n{glue['code']}", profile)


def _from_conda_forge(glue: dict, version: str, profile: dict) -> list[str]:
    headers = _conda_package(glue["package"], version) / "include"
    return shared_library_subject(shared_library(glue["code"], "-isystem", str(headers)), profile)


def _conda_package(package: str, version: str, *others: str) -> Path:
    create = ["micromamba", "create", "-q", "-y", "-c", "conda-forge", f"{package}={version}"]
    return _installed(f"{package}-{version}", lambda into: [*create, *others, "-p", into])


def _installed(name: str, command: Callable[[str], list[str]]) -> Path:
    """An install that was cut short has no mark, and starts again."""
    folder = BUILD / "packages" / name
    if not (folder / ".installed").exists():
        shutil.rmtree(folder, ignore_errors=True)
        folder.parent.mkdir(parents=True, exist_ok=True)
        subprocess.run(command(str(folder)), check=True)
        (folder / ".installed").touch()
    return folder
