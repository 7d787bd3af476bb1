"""Node names: numbering them, escaping them in text, and showing them in messages."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import count, islice

import numpy as np

from ..base.arrays import Ints

_ESCAPES = {"\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r"}
_ESCAPING = str.maketrans(_ESCAPES)
_MEANINGS = {escaped: character for character, escaped in _ESCAPES.items()}
_BY_NUMBER = r"#\d{1,7}|#[xX][0-9a-fA-F]{1,6}"
_ENTITY = re.compile(rf"&(?:{_BY_NUMBER}|\w+);")
_XML_ENTITY = re.compile(rf"&(?:{_BY_NUMBER}|amp|quot|apos|lt|gt);")
_AT_ONCE = 2**20  # names that are numbered before a signal is answered

# With these a message stays within a few lines of a terminal.
NAMES_SHOWN = 8
_CHARACTERS_SHOWN = 40
_MESSAGE_SHOWN = 160


def numbered(mentions: Sequence[str]) -> tuple[list[str], Ints]:
    """The distinct names in order of first mention, and the position of each mention in them."""
    position: dict[str, int] = defaultdict(count().__next__)
    found, numbers = np.empty(len(mentions), np.int32), map(position.__getitem__, mentions)
    for start in range(0, len(found), _AT_ONCE):
        part = found[start : start + _AT_ONCE]
        part[:] = np.fromiter(numbers, np.int32, len(part))
    return list(position), found


def without_entities(text: str, *, named: bool = True) -> str:
    """A name in which GML or Pajek writes some characters as HTML does.

    Characters may be given by number, by one of XML's five names, or if `named` by any of HTML's.

    >>> without_entities("&#268;uk &amp; Bo")
    'Čuk & Bo'
    """
    return (_ENTITY if named else _XML_ENTITY).sub(_character, text) if "&" in text else text


def _character(entity: re.Match[str]) -> str:
    """HTML drops or remaps control characters, which networkx writes by number."""
    import html  # its table takes time to load

    number = entity[0][2:-1]
    if entity[0][1] == "#" and number.isdecimal() and 0 < int(number) < 0xD800:
        return chr(int(number))
    return html.unescape(entity[0])


def escape(name: str) -> str:
    """Write tab, newline, carriage return and backslash as a backslash and a letter."""
    return name.translate(_ESCAPING)


def unescape(text: str) -> str:
    """Undo `escape`. Any other backslash stays as it is."""
    if "\\" not in text:
        return text
    return re.sub(r"\\[\\tnr]", lambda match: _MEANINGS[match[0]], text)


def shown(text: str) -> str:
    """Text from a file, made short and safe for a one-line message."""
    return repr(text if len(text) <= _CHARACTERS_SHOWN else text[:_CHARACTERS_SHOWN] + "...")


def listed(names: Collection[str]) -> str:
    """The first few names, and how many more there are.

    >>> listed(["a", "b"])
    "'a', 'b'"
    """
    more = f" and {len(names) - NAMES_SHOWN} more" if len(names) > NAMES_SHOWN else ""
    return ", ".join(map(shown, islice(names, NAMES_SHOWN))) + more


def relayed(message: str) -> str:
    """Another library's message, which may quote the file, as one short line."""
    return repr(message[:_MESSAGE_SHOWN])[1:-1]
