import io
import sys
import zipfile
from types import SimpleNamespace

import numpy as np
import pytest

from fdh._pointfiles import PointFileError, ReadOptions, _bytes, read_coordinates
from tests.support.builds import hide_native_build


def npy(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


def zipped(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def pipe_in(monkeypatch, raw):
    monkeypatch.setattr(sys, "stdin", SimpleNamespace(buffer=io.BufferedReader(raw)))
    return raw


@pytest.fixture(params=["whole", "in pieces", "without the native build"])
def read(request, tmp_path, monkeypatch):
    """Read text or bytes as a file. The pieces are so small that they cut lines and characters."""
    if request.param == "in pieces":
        monkeypatch.setattr(_bytes, "_CHUNK_BYTES", 7)
    elif request.param != "whole":
        hide_native_build(monkeypatch)

    def read(content, name="points", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_coordinates(path, ReadOptions(**options))

    return read


@pytest.fixture
def refusal(read):
    def refusal(content, **options):
        with pytest.raises(PointFileError) as caught:
            read(content, **options)
        assert str(caught.value).isprintable()
        return str(caught.value)

    return refusal
