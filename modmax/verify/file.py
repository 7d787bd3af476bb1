"""A certificate in a file of its own, read once and a line at a time."""

import gzip
import hashlib
import zlib
from collections import deque
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

from ..base.errors import CheckError, InputError
from ..document.certificate import Certificate, CertificateFile
from ..document.document import Document
from .exact import ExactObjective
from .tree import parse, proved_bound
from .whole import Interrupted, poll, require

MAX_LINE = 2**28  # bytes; a leaf with a full factor on 2,000 nodes takes a seventh of this
_GZIP_MAGIC = b"\x1f"  # no JSON starts with this byte, and a pipe may show only one


def proved_by_file(
    document: Document, objective: ExactObjective, path: Path, sha256: str, interrupted: Interrupted
) -> Fraction:
    """The bound that the file proves, if it is the one that the document names."""
    lines = checked_lines(path, sha256, interrupted)
    try:
        certificate = parse(next(lines, b""), Certificate)
        require(not certificate.leaves, f"the first line of {path} holds leaves")
        called_free = CertificateFile(sha256, free=True) in (b.certificate for b in document.bounds)
        require(certificate.free or not called_free, f"{path} rests on the limits on size")
        network, problem = document.network, document.problem
        return proved_bound(network, problem, certificate, lines, interrupted, objective)
    except CheckError:
        deque(lines, maxlen=0)  # the wrong file is the better explanation, and shows at the end
        raise


def checked_lines(path: Path, sha256: str, interrupted: Interrupted) -> Iterator[bytes]:
    """The lines of a file. After the last, raises CheckError unless it has this digest."""
    digest = hashlib.sha256()
    try:
        with path.open("rb") as file:
            content = gzip.open(file) if file.peek(1).startswith(_GZIP_MAGIC) else file  # noqa: SIM115
            while line := content.readline(MAX_LINE + 1):
                poll(interrupted)
                require(len(line) <= MAX_LINE, f"a line of {path} is over {MAX_LINE:,} bytes long")
                digest.update(line)
                yield line
    except (EOFError, gzip.BadGzipFile, zlib.error):
        raise CheckError(f"{path} is cut off or damaged: it cannot be unpacked") from None
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    require(
        digest.hexdigest() == sha256,
        f"{path} is cut off, changed or the certificate of another run: its SHA-256 differs",
    )
