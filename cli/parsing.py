"""From the words typed to a call of a command, whose signature declares its options.

The syntax is GNU's, without abbreviations. Typer, which completes the words in a shell, does not
split them: importing it takes longer than solving a small network.
"""

import math
import re
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any, get_origin

from modmax.base.errors import InputError
from modmax.base.options import Declared, arguments, options

Command = Callable[..., None]


class UsageError(Exception):
    """The words are not of a form that the command takes."""


class Several(str):
    """Several words for one parameter. As a string it names them all, for a report."""

    words: list[str]

    @classmethod
    def of(cls, words: list[str]) -> str:
        """The only word, or all of them."""
        if len(words) == 1:
            return words[0]
        several = cls(" ".join(words) if len(words) < 4 else f"{words[0]} ... {words[-1]}")
        several.words = words
        return several


def words_of(value: str) -> list[str]:
    """The one word that was given for a parameter, or the several."""
    return value.words if isinstance(value, Several) else [value]


def split(command: Command, words: list[str]) -> tuple[dict[str, Any], list[str]]:
    """The words given for each parameter, and those that are left over."""
    declared = list(options(command))
    flags = {flag: each for each in declared if not each.option.positional for flag in each.flags}
    given: dict[str, Any] = {}
    operands: list[str] = []
    rest = iter(_filled_in(flags, words))
    for word in rest:
        if word == "--":
            operands += rest
        elif word == "-" or not word.startswith("-"):
            operands.append(word)
        else:
            for flag, attached in _flags_in(word, flags):
                name, value = flags[flag].name, _argument(flags[flag], flag, attached, rest)
                if name in given and list[str] in flags[flag].types:
                    value = Several.of([*words_of(given[name]), str(value)])
                given[name] = value
    for each in declared:
        if each.option.positional and operands:
            many = get_origin(each.kind) is list
            given[each.name], operands = operands if many else Several.of(operands), []
    return given, operands


def call(command: Command, given: dict[str, Any]) -> None:
    """Call a command with the values of the words given."""
    values = {
        each.name: _value(each, given[each.name]) for each in options(command) if each.name in given
    }
    command(**arguments(command, values))


def _filled_in(flags: dict[str, Declared], words: list[str]) -> list[str]:
    """Give its value to a flag that may stand alone, if another flag or nothing follows it."""
    alone = {flag: each.option.alone for flag, each in flags.items() if each.option.alone}
    return [
        f"{word}={alone[word]}" if word in alone and re.match(r"-(?!\d)", after) else word
        for word, after in pairwise([*words, "-"])
    ]


def _flags_in(word: str, flags: dict[str, Declared]) -> Iterator[tuple[str, str | None]]:
    """Each flag with the value that is attached to it, as in --seed=1 or -qoFILE."""
    if word.startswith("--"):
        flag, equals, value = word.partition("=")
        if flag not in flags:
            raise _unknown(flag, [known for known in flags if known.startswith("--")])
        yield flag, value if equals else None
        return
    for end, letter in enumerate(word[1:], 2):
        if (flag := f"-{letter}") not in flags:
            raise _unknown(flag, [])
        if flags[flag].kind is not bool:
            yield flag, word[end:] or None
            return
        yield flag, None


def _unknown(flag: str, known: list[str]) -> UsageError:
    from difflib import get_close_matches

    close = ", ".join(sorted(get_close_matches(flag, known)))
    return UsageError(f"No such option: {flag}" + (close and f" (Possible options: {close})"))


def _argument(declared: Declared, flag: str, attached: str | None, rest: Iterator[str]) -> object:
    """The word that a flag takes, or the truth that it stands for."""
    if declared.kind is bool:
        if attached is not None:
            raise UsageError(f"Option '{flag}' does not take a value")
        return not declared.optional or flag == declared.flags[0]
    if (word := next(rest, None) if attached is None else attached) is None:
        raise UsageError(f"Option '{flag}' requires an argument")
    return word


def _value(declared: Declared, word: Any) -> Any:
    label = "FILE" if declared.option.positional else declared.flags[-1]
    if get_origin(declared.kind) is list:
        return [_value(declared._replace(annotation=str), each) for each in word]
    if isinstance(word, Several):
        return Several.of([_value(declared, each) for each in word.words])
    if word == "" and declared.option.metavar != "TEXT":  # such as a title, which may be empty
        raise InputError(f"{label} is empty; is a shell variable unset?")
    if declared.choices:
        value, allowed = word, word in declared.choices
    elif declared.kind in (int, float):
        value = _number(word, declared.kind)
        allowed = declared.in_range(value)
    else:
        return declared.kind(word)
    if not allowed:
        raise InputError(f"{label} takes {declared.expected}, not '{word}'")
    return value


def _number(word: str, kind: type[float]) -> float:
    try:
        return kind(word) + 0  # which turns -0.0 into 0.0
    except ValueError:
        return math.nan
