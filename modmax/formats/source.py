"""The bytes of a file or pipe: read once, unpacked, and decoded when a reader wants text."""

import codecs
import io
import os
import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from importlib import import_module
from itertools import chain
from pathlib import Path
from typing import IO, TYPE_CHECKING

import numpy as np

from ..base.errors import InputError
from ..problem.network import MAX_EDGES
from .names import relayed, shown
from .origin import Origin
from .remedies import remedies

if TYPE_CHECKING:
    from zipfile import ZipFile

MAX_BYTES = 2**30  # parsing takes about fifteen times the size of the text
MAX_DOCUMENT = 2**33  # the largest network takes under 3 GiB, which leaves room for the results
MAX_CELLS = 4 * MAX_EDGES  # two ends, a weight and a time
MAX_LINES = MAX_EDGES + 1000  # and some comments
MAX_LINE = 2**26  # room for a METIS line that lists most of the nodes allowed
COMMENTS = r"(?:\s*+[#%][^\r\n]*+)*+\s*+"  # a pattern for any comments and empty lines
_CHUNK = 2**22
_FIRST_BLOCK = 2**12  # most formats are ruled out by their first lines
_LINE_END = re.compile(r"\r\n?|\n")
_PACKINGS = {"gzip": rb"\x1f\x8b", "bz2": rb"BZh[1-9](1AY&SY|\x17rE8P)", "lzma": rb"\xfd7zXZ\x00"}
_MAX_PACKINGS = 3  # a download may be packed twice, but an archive that holds itself never ends
_MARKS = {  # UTF-32 first, for its mark starts like that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_DOCUMENT = re.compile(rb'\s*+\{\s*+"format"\s*+:\s*+"modmax"')
_DELIMITERS = b",;|\t\n<[{"  # each of these ends or opens a cell, and so does a run of spaces
_NOT_TEXT = "this is not text, nor any format that modmax reads"
_END_OF_FILE = "\x1a"  # DOS programs end text with it


@dataclass(frozen=True)
class Source(Origin):
    """The whole content of an input."""

    data: bytes = field(repr=False)
    encoding: str | None = None

    @classmethod
    def open(cls, path: str | os.PathLike[str], encoding: str | None = None) -> "Source":
        """Read a path, or standard input for "-", and undo any compression."""
        source = cls.fetch(path, encoding).unpacked()
        source.check_cells()
        return source

    @classmethod
    def fetch(cls, path: str | os.PathLike[str], encoding: str | None = None) -> "Source":
        """Read a path, or standard input for "-", as it is."""
        name = os.fsdecode(path)
        origin = Origin(name if name.isprintable() and name else repr(name))
        try:
            if path == "-":
                origin = Origin("standard input")
                data = _drain(sys.stdin.buffer, origin, MAX_DOCUMENT) if sys.stdin else b""
            else:
                with Path(path).open("rb") as file:
                    data = _drain(file, origin, MAX_DOCUMENT)
        except OSError as error:
            raise origin.error(f"cannot read it: {error.strerror or error}") from None
        return cls(origin.name, data, encoding)

    def unpacked(self) -> "Source":
        """The content without its compression."""
        return replace(self, data=_unpack(self.data, self))

    @cached_property
    def members(self) -> list[str]:
        """The names of the files in a zip archive."""
        return self._archive.namelist()

    def member(self, name: str) -> "Source":
        """A file of a zip archive."""
        try:
            with self._archive.open(name) as stream:
                data = _drain(stream, self)
        except (InputError, MemoryError):
            raise
        except Exception as error:  # each method of compression has errors of its own
            reason = "it is encrypted" if "encrypted" in str(error) else relayed(str(error))
            raise self.error(f"cannot unpack {shown(name)}: {reason}") from None
        return Source(f"{self.name}/{relayed(name)}", data, self.encoding).unpacked()

    @cached_property
    def _archive(self) -> "ZipFile":
        from zipfile import BadZipFile, ZipFile

        try:
            archive = ZipFile(io.BytesIO(self.data))
        except (BadZipFile, ValueError, NotImplementedError, OverflowError):
            raise self.error("the zip archive is damaged or cut off") from None
        if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
            raise self.error(f"it unpacks to more than the limit of {MAX_BYTES:,} bytes")
        return archive

    def check_cells(self) -> None:
        """Refuse a text with too many values, before an object is made for each of them."""
        if len(self.data) <= MAX_CELLS:
            return
        count = 0
        for start in range(0, len(self.data), _CHUNK):
            chunk = self.data[start : start + _CHUNK]
            spaces = np.frombuffer(chunk, np.uint8) == ord(" ")
            count += len(chunk) - len(chunk.translate(None, _DELIMITERS))
            count += int(np.count_nonzero(spaces[1:] > spaces[:-1]))
            if count > MAX_CELLS:
                raise self.error(f"it holds more than the limit of {MAX_CELLS:,} cells or words")

    @cached_property
    def text(self) -> str:
        """The content as text, with its line ends as they are."""
        encoding = self._marked_encoding() or self._likely_encoding()
        try:
            text = self.data.decode(encoding)
            if not text.isascii():
                text.encode()  # some codecs let through halves of characters, which JSON lacks
        except LookupError:
            raise self.error(f"{encoding!r} is not a known encoding; try utf-8") from None
        except ValueError as error:
            line = self.data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            advice = remedies(
                "mend it", "name another encoding" if self.encoding else "pass --encoding"
            )
            raise self.error(f"this is not {encoding}{advice}", line) from None
        if "\0" in text:
            raise self.error(_NOT_TEXT)
        return text.lstrip("\ufeff").rstrip(_END_OF_FILE)

    def starts_with(self, pattern: str) -> bool:
        """Whether the text starts with a regular expression, in any letter case."""
        return re.match(pattern, self.text, re.IGNORECASE | re.DOTALL) is not None

    @property
    def suffix(self) -> str:
        """The ending of the file's name, such as 'sif' for `yeast.SIF.gz`."""
        found = re.search(r"\.(\w+?)(?:\.(?:gz|bz2|xz))?$", self.name.lower())
        return found[1] if found else ""

    @property
    def is_document(self) -> bool:
        """Whether the content starts as a stage writes it."""
        return _DOCUMENT.match(self.data) is not None

    @property
    def is_zip(self) -> bool:
        """Whether the content is a zip archive, as a workbook is."""
        return self.data.startswith(b"PK\x03\x04")

    @property
    def utf8(self) -> bytes:
        """The content as UTF-8, which for a document is how it was written."""
        return self.data if self.data.startswith(b'{"format"') else self.text.encode()

    @cached_property
    def lines(self) -> list[str]:
        """The lines of the text, each with its end."""
        return [line for _, line in self.numbered()]

    def numbered(self) -> Iterator[tuple[int, str]]:
        """Each line with its number. They are split as they are asked for."""
        return enumerate(chain.from_iterable(map(_split_lines, self.blocks())), 1)

    def blocks(self, start: int = 0) -> Iterator[str]:
        """The text in pieces of whole lines, each short enough for a signal to be answered."""
        text, size = self.text, _FIRST_BLOCK
        self.check_count(self.line_count, MAX_LINES, "lines")
        while start < len(text):
            end = match.end() if (match := _LINE_END.search(text, start + size)) else len(text)
            if end - start > MAX_LINE:
                raise self.error(
                    f"the line is longer than the limit of {MAX_LINE:,} characters",
                    text.count("\n", 0, end - 1) + 1,
                )
            yield text[start:end]
            start, size = end, min(2 * size, _CHUNK)

    @cached_property
    def line_count(self) -> int:
        """The number of lines, found without splitting them."""
        text = self.text
        ends = text.count("\n") + (text.count("\r") - text.count("\r\n") if "\r" in text else 0)
        return ends + (not text.endswith(("\n", "\r")))

    def _marked_encoding(self) -> str | None:
        for mark, encoding in _MARKS.items():
            if self.data.startswith(mark):
                return encoding
        if self.encoding:
            return self.encoding
        if declared := re.match(rb"""<\?xml[^>]*encoding=["']([\w.-]+)""", self.data):
            # A declaration that could be read as ASCII is wrong if it says UTF-16.
            return None if b"16" in declared[1] else declared[1].decode()
        if re.match(rb"([^\0]\0){2}", self.data):
            return "utf-16-le"
        return "utf-16-be" if re.match(rb"(\0[^\0]){2}", self.data) else None

    def _likely_encoding(self) -> str:
        if self.data.isascii():
            return "utf-8"
        if b"\0" in self.data:
            raise self.error(_NOT_TEXT)
        valid = self.data.decode(errors="ignore")
        strays = len(self.data) - len(valid.encode())
        if strays <= len(valid) - len(valid.encode("ascii", "ignore")):
            return "utf-8"  # among that many sound characters, a stray byte is a fault
        # Windows-1252 leaves these five bytes undefined.
        encoding = "latin-1" if re.search(rb"[\x81\x8d\x8f\x90\x9d]", self.data) else "windows-1252"
        self.note(f"not UTF-8, so read as {encoding}; pass --encoding if names look wrong")
        return encoding


def _split_lines(block: str) -> list[str]:
    return io.StringIO(block, newline="").readlines()  # `splitlines` would also cut at form feeds


def _drain(stream: IO[bytes], origin: Origin, for_document: int = 0) -> bytes:
    """All of a stream. Of a file that is too large, only the start is read."""
    size = 0
    with suppress(OSError, AttributeError):  # pipes and what is unpacked have no size
        size = os.fstat(stream.fileno()).st_size - stream.tell()
    content, limit = io.BytesIO(), MAX_BYTES
    while chunk := stream.read(_CHUNK):
        if not content.tell() and _DOCUMENT.match(chunk):
            limit = max(limit, for_document)
        if max(size, content.tell() + len(chunk)) > limit:
            raise origin.error(f"it holds more than the limit of {limit:,} bytes")
        content.write(chunk)
    return content.getvalue()


def _unpack(data: bytes, origin: Origin) -> bytes:
    for _ in range(_MAX_PACKINGS):
        packing = next((name for name, magic in _PACKINGS.items() if re.match(magic, data)), None)
        if packing is None:
            break
        module = import_module(packing)
        try:
            with module.open(io.BytesIO(data)) as stream:
                data = _drain(stream, origin)
        except (OSError, EOFError, zlib.error, getattr(module, "LZMAError", OSError)):
            raise origin.error("the compressed data is damaged or cut off") from None
    return data
