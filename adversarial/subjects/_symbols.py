"""Names and lines for the bare addresses in the C++ helper's stacks, where addr2line is there."""

import os
import re
import shutil
import subprocess
from functools import lru_cache
from itertools import groupby

SIGNAL_HEADING = "fdh_subject: stack at the signal"
# glibc's backtrace_symbols: ./hull(+0x1a2b) [0x55d0c0a01a2b], or libc.so.6(abort+0xd3)[0x7f...].
# A program that is linked statically has the address alone.
_ADDRESS = re.compile(
    r"(?P<module>[^()\[\]]*?)(?:\((?P<symbol>[^+()]*)(?:\+(?P<offset>0x[0-9a-f]+))?\))?"
    r" ?\[(?P<address>0x[0-9a-f]+)\]"
)
_SYSTEM_LIBRARY = re.compile(r"lib(c|m|gcc_s|stdc\+\+|asan|ubsan)\.so")
_MOST_FRAMES = 64
_SECONDS = 10


def is_address(line: str) -> bool:
    return bool(_ADDRESS.fullmatch(line))


def with_symbols(stack: str) -> str:
    """The same text, with each line of an address turned into frames as a sanitizer writes them."""
    lines: list[str] = []
    depth = 0
    matches = [(line, _ADDRESS.fullmatch(line)) for line in stack.splitlines()]
    for module, group in groupby(matches, lambda each: each[1] and each[1]["module"]):
        if module is None:
            lines += [line for line, _ in group]
            continue
        frames = [match for _, match in group if match][: max(0, _MOST_FRAMES - depth)]
        # A frame holds the address after its call, but for the one that the signal stopped.
        stopped = 0 if lines[-1:] == [SIGNAL_HEADING] else None
        addresses = tuple(
            int(frame["offset"] or frame["address"], 16) - (index != stopped)
            for index, frame in enumerate(frames)
        )
        found = _looked_up(module, addresses)
        for frame, calls in zip(frames, found, strict=True):
            in_module = f"({os.path.basename(module)})"
            for name, where in [(frame["symbol"], "")] if frame["symbol"] else calls:
                lines.append(f"    #{depth} {'in ' + name if name else '?'} {where or in_module}")
                depth += 1
    return "\n".join(lines)


def _looked_up(module: str, addresses: tuple[int, ...]) -> list[list[tuple[str, str]]]:
    """For each address the function and "file:line", then those that it was inlined into."""
    path = module if "/" in module else shutil.which(module) or module
    found: list[list[tuple[str, str]]] = []
    if addresses and os.path.isfile(path) and not _SYSTEM_LIBRARY.search(module):
        rows = iter(_addr2line(os.path.abspath(path), os.path.getmtime(path), addresses))
        for row in rows:
            if row.startswith("0x"):
                found.append([])
            elif found:
                where = re.match(r"[^?].*:[1-9]\d*", next(rows, ""))
                found[-1].append((row.strip("?"), where[0] if where else ""))
    return found if len(found) == len(addresses) else [[("", "")] for _ in addresses]


@lru_cache(maxsize=256)
def _addr2line(path: str, _modified: float, addresses: tuple[int, ...]) -> list[str]:
    command = ["addr2line", "-aCfi", "-e", path, *(f"{max(each, 0):#x}" for each in addresses)]
    try:
        result = subprocess.run(command, capture_output=True, timeout=_SECONDS)
    except (OSError, subprocess.TimeoutExpired):
        return []
    return result.stdout.decode(errors="replace").splitlines()
