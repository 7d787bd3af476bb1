"""The bytes of a file or pipe: read once, unpacked, and decoded when a reader wants text."""

import codecs
import io
import os
import re
import sys
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module
from itertools import chain
from pathlib import Path
from typing import IO

from ..model.network import MAX_EDGES, MAX_NODES
from .origin import Origin

MAX_BYTES = 2**30  # parsing takes about twenty times the size of the text
MAX_LINES = MAX_NODES + MAX_EDGES + 1000  # Pajek has one for each of both, and some headings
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
        name = os.fsdecode(path)
        origin = Origin(name if name.isprintable() and name else repr(name))
        try:
            if path == "-":
                origin = Origin("standard input")
                data = _drain(sys.stdin.buffer, origin) if sys.stdin else b""
            else:
                with Path(path).open("rb") as file:
                    data = _drain(file, origin)
        except OSError as error:
            raise origin.error(f"cannot read it: {error.strerror or error}") from None
        return cls(origin.name, _unpack(data, origin), encoding)

    @cached_property
    def text(self) -> str:
        """The content as text, with its line ends as they are."""
        encoding = self._marked_encoding() or self._likely_encoding()
        try:
            text = self.data.decode(encoding)
            text.encode()  # some codecs let through halves of characters, which JSON cannot hold
        except LookupError:
            raise self.error(f"{encoding!r} is not a known encoding; try utf-8") from None
        except ValueError as error:
            line = self.data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise self.error(f"this is not {encoding}; mend it, or pass --encoding", line) from None
        if "\0" in text:
            raise self.error(_NOT_TEXT)
        return text.lstrip("\ufeff").rstrip(_END_OF_FILE)

    def starts_with(self, pattern: str) -> bool:
        """Whether the text starts with a regular expression, in any letter case."""
        return re.match(pattern, self.text, re.IGNORECASE | re.DOTALL) is not None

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
        self.check_count(self._line_count, MAX_LINES, "lines")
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
    def _line_count(self) -> int:
        return max(self.text.count("\n"), self.text.count("\r"))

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


def _drain(stream: IO[bytes], origin: Origin) -> bytes:
    content = io.BytesIO()
    while chunk := stream.read(_CHUNK):
        if content.tell() + len(chunk) > MAX_BYTES:
            raise origin.error(f"it holds more than the limit of {MAX_BYTES:,} bytes")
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
