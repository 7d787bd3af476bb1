"""Node names: escaping them in tab-separated text, and showing them in messages."""

import re
from collections.abc import Collection
from itertools import islice

_ESCAPES = {"\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r"}
_ESCAPING = str.maketrans(_ESCAPES)
_MEANINGS = {escaped: character for character, escaped in _ESCAPES.items()}

# With these a message stays within a few lines of a terminal.
_NAMES_SHOWN = 8
_CHARACTERS_SHOWN = 40
_MESSAGE_SHOWN = 160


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
    more = f" and {len(names) - _NAMES_SHOWN} more" if len(names) > _NAMES_SHOWN else ""
    return ", ".join(map(shown, islice(names, _NAMES_SHOWN))) + more


def relayed(message: str) -> str:
    """Another library's message, which may quote the file, as one short line."""
    return repr(message[:_MESSAGE_SHOWN])[1:-1]
