"""Compression, encodings, pipes and limits."""

import bz2
import gzip
import io
import lzma
import os
import subprocess
import sys
import threading
import warnings

import pytest

from modmax.base.errors import InputError
from modmax.formats import source
from modmax.formats.document.codec import encode
from modmax.formats.load import load

TEXT = "Müller Zoë\nZoë Åsa\n"
NAMES = ["Müller", "Zoë", "Åsa"]


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress])
def test_compression_is_found_by_content(pack, read, refusal):
    packed = pack(TEXT.encode())
    assert read(packed).nodes == NAMES
    assert "damaged or cut off" in refusal(packed[:-9])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_needs_no_option(encoding, read):
    found = read(TEXT.encode(encoding))
    assert (found.nodes, found.notes) == (NAMES, [])


def test_code_pages(read, refusal):
    assert read(TEXT.encode("cp1252")).nodes == NAMES
    assert read(TEXT.encode("cp1252")).noted("--encoding")
    assert read(TEXT.encode("mac-roman"), encoding="mac-roman").nodes == NAMES
    assert "line 3: this is not utf-8" in refusal(TEXT.encode() + b"a \xff\n")
    assert "not a known encoding" in refusal(TEXT, encoding="klingon")
    assert "not text" in refusal(b"\x89PNG\r\n\x1a\n\0\0\0")


def test_a_fifo_is_read_once(read, tmp_path):
    os.mkfifo(fifo := tmp_path / "fifo")
    threading.Thread(target=fifo.write_bytes, args=[gzip.compress(TEXT.encode())]).start()
    assert read(fifo).nodes == NAMES


def test_what_cannot_be_read(refusal, tmp_path):
    assert "No such file" in refusal(tmp_path / "missing")
    assert "Is a directory" in refusal(tmp_path)
    assert refusal(" \n").endswith("the input is empty")


def test_limits(refusal, monkeypatch):
    monkeypatch.setattr(source, "MAX_BYTES", 1000)
    monkeypatch.setattr(source, "MAX_LINE", 100)
    assert "more than the limit of 1,000 bytes" in refusal(gzip.compress(b"a b\n" * 1000))
    assert "line 2: the line is longer" in refusal("a b\n" + "c" * 200 + " d\n")


def test_an_oversized_file_is_refused_by_its_size(saved, refusal, monkeypatch):
    monkeypatch.setattr(source, "MAX_BYTES", 1000)
    monkeypatch.setattr(source, "_CHUNK", 10)
    chunks = []

    class Counting(io.BufferedReader):
        def read(self, size):
            chunks.append(size)
            return super().read(size)

    path = saved("a b\n" * 1000)
    monkeypatch.setattr(type(path), "open", lambda self, mode: Counting(io.FileIO(self)))
    assert "more than the limit of 1,000 bytes" in refusal(path)
    assert chunks == [10]


def test_a_refusal_comes_without_notes(saved):
    with warnings.catch_warnings(action="error"), pytest.raises(InputError):
        load(saved("a b 1\nb c -1\n"))


def test_reading_imports_nothing_heavy(read, saved):
    paths = [saved(TEXT), saved(encode(read(TEXT).document))]
    program = (
        "import sys; from modmax.formats.load import load; [load(p) for p in sys.argv[1:]]; "
        "print(*{'scipy', 'igraph', 'openpyxl', 'pyexpat'} & {*sys.modules})"
    )
    assert subprocess.check_output([sys.executable, "-c", program, *paths]).strip() == b""
