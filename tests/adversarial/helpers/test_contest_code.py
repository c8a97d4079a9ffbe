"""The C++ helper under a contest program's macros and locale, and the places of its crashes."""

import os
import platform
import shutil
import subprocess
from pathlib import Path

import pytest

from adversarial._model.operations import Operation
from adversarial.subjects._catalogue import command_launch
from adversarial.subjects._limits import Limits
from adversarial.subjects._process import ProcessSubject

SOURCE = Path(__file__).with_name("crashes.cpp")
SANITIZERS = ["-fsanitize=address,signed-integer-overflow", "-fno-sanitize-recover=all"]
COMMA = 'LC_NUMERIC\ndecimal_point ","\nthousands_sep "."\ngrouping 3\nEND LC_NUMERIC\n'
pytestmark = pytest.mark.heavy


def compiled(cxx, folder, *flags):
    result = cxx(SOURCE, "-g1", *flags, "-o", folder / "crashes")
    if "cannot find" in result.stderr and "asan" in result.stderr:
        pytest.skip("needs the sanitizers")
    assert result.returncode == 0, result.stderr
    return folder / "crashes"


@pytest.fixture(scope="module")
def plain(cxx, tmp_path_factory):
    return compiled(cxx, tmp_path_factory.mktemp("plain"))


@pytest.fixture(scope="module")
def sanitized(cxx, tmp_path_factory):
    return compiled(cxx, tmp_path_factory.mktemp("sanitized"), *SANITIZERS)


def replies(command, text, **variables):
    environment = {**os.environ, "LC_ALL": "C", **variables}
    run = subprocess.run(command, input=text, capture_output=True, text=True, env=environment)
    return run.stdout.splitlines()


def test_a_decimal_comma_in_the_c_locale_changes_no_number(plain, tmp_path):
    if not shutil.which("localedef"):
        pytest.skip("needs localedef")
    (tmp_path / "source").write_text(COMMA)
    (tmp_path / "map").write_text(
        "<code_set_name> ANSI_X3.4-1968\n<escape_char> /\nCHARMAP\n"
        + "".join(f"<U{code:04X}> /x{code:02x}\n" for code in range(128))
        + "END CHARMAP\n"
    )
    define = ["localedef", "-c", "-f", "./map", "-i", "./source", "./comma"]
    subprocess.run(define, cwd=tmp_path, capture_output=True)
    german = {"LOCPATH": str(tmp_path), "LC_ALL": "", "LC_NUMERIC": "comma", "LANG": "C"}
    assert replies(["locale", "decimal_point"], "", **german) == [","]
    assert replies([plain], "insert 0.5 1234.25\nvertices\n", **german) == ["ok", "0.5 1234.25"]


def test_the_global_cpp_locale_changes_no_number(plain):
    assert replies([plain, "exact"], "insert 1 1234567\nvertices\n") == ["ok", "1 1234567"]


def check_crash(program, way, function, message):
    if platform.libc_ver()[0] != "glibc" or not shutil.which("addr2line"):
        pytest.skip("needs glibc and addr2line")
    with ProcessSubject(command_launch(str(program)), Limits(deadline=30)) as subject:
        (fault,) = subject.exchange([Operation("insert", ((way, 2.0**40),))])
    lines = SOURCE.read_text().splitlines()
    line = next(i for i, text in enumerate(lines, 1) if text.endswith(f"// {way}"))
    assert fault.place == f"Crashes::{function} (crashes.cpp:{line})", fault.stack
    assert message in fault.detail.splitlines()[-1]
    assert "0x" not in fault.detail
    assert "crashes.cpp" in fault.stack
    assert len(fault.stack) < 25_000


@pytest.mark.parametrize(
    ("way", "function", "message"),
    [
        (1, "insert", "killed by signal 11"),
        (2, "insert", "which comes after a longer signature"),
        (3, "insert", "_M_range_check"),
        (4, "fail", "no way out"),
        (6, "deeper", "killed by signal 11"),
    ],
)
def test_a_crash_names_its_place(plain, way, function, message):
    check_crash(plain, way, function, message)


@pytest.mark.parametrize(
    ("way", "function", "message"),
    [
        (1, "insert", "AddressSanitizer: SEGV (a null pointer)"),
        (3, "insert", "_M_range_check"),
        (5, "insert", "AddressSanitizer: heap-buffer-overflow"),
        (6, "deeper", "AddressSanitizer: stack-overflow"),
        (7, "insert", "runtime error: signed integer overflow"),
    ],
)
def test_a_sanitizers_report_names_its_place(sanitized, way, function, message):
    check_crash(sanitized, way, function, message)
