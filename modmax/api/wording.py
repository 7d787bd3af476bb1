"""Messages name flags and commands. For Python they are reworded: arguments and functions."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from ..base.errors import ModmaxError, rewording
from ..base.options import Declared

# What a Python caller uses in place of each command.
_COUNTERPARTS = {
    "solve": "modmax.solve",
    "lp": "modmax.solve_lp",
    "round": "modmax.round_metric",
    "sdp": "modmax.solve_sdp",
    "cut": "modmax.cut_embedding",
    "refine": "modmax.refine_partitions",
    "verify": "modmax.verify_proof",
    "export": "Result.table",
    "plot": "Result.plot",
    "sweep": "modmax.sweep",
    "cores": "modmax.find_cores",
    "significance": "modmax.significance",
    "bootstrap": "modmax.bootstrap",
}
_QUOTED = r"""'[^']*'|"[^"]*\""""
_NUMBER = r"\d+(?:\.\d+)?(?:e[-+]?\d+)?"
# What is quoted is the user's own text, and stays as it is. So does a part of a path.
_TERM = re.compile(
    rf"(?<![\w/.-])(?:{_QUOTED}|modmax-(?P<command>[a-z]+)(?![\w/-]|\.\w)"
    rf"|(?P<flag>--[a-z]+(?:-[a-z]+)*)(?![\w/-]|\.\w)"
    rf"(?: (?P<word>{_QUOTED}|{_NUMBER}(?!\w)|\w+(?:-\w+)*)"
    r"(?P<more>(?:, \w+)* or \w+(?![\w-]))?)?)"
)


def in_python(message: str, options: Iterable[Declared]) -> str:
    """Reword a message. The options tell which word after a flag is its value.

    >>> from modmax.formats.options import Posing
    >>> from modmax.base.options import options
    >>> in_python("give modmax-solve --undirected, --communities 2 or --apart", options(Posing))
    'give modmax.solve directed=False, communities=2 or `apart`'
    """
    known = list(options)

    def reworded(term: re.Match[str]) -> str:
        if term["command"]:
            return _COUNTERPARTS.get(term["command"], term[0])
        if not term["flag"]:
            return term[0]
        meant = [each for each in known if term["flag"] in each.flags]
        more = term["more"] or ""
        choices = {choice for each in meant for choice in each.choices}
        if set(re.findall(r"\w+", more)) - {"or"} <= choices:
            more = re.sub(r"(?!or\b)\b\w+", lambda word: repr(word[0]), more)
        return _argument(meant, term["flag"], term["word"] or "") + more

    return _TERM.sub(reworded, message)


@contextmanager
def speaking_python(options: list[Declared]) -> Iterator[None]:
    """Reword the notes and the errors of a block."""
    token = rewording.set(lambda message: in_python(message, options))
    try:
        yield
    except ModmaxError as error:
        error.args = (in_python(str(error), options),)
        raise
    finally:
        rewording.reset(token)


def _argument(meant: list[Declared], flag: str, word: str) -> str:
    """A flag, and the word after it, which may be its value or just the sentence going on."""
    name = meant[0].name if meant else flag[2:].replace("-", "_")
    kinds = {each.kind for each in meant}
    if bool in kinds:
        return f"{name}={flag == meant[0].flags[0]} {word}".rstrip()
    is_number = re.fullmatch(_NUMBER, word) is not None
    if any(word in each.choices for each in meant) or (is_number and str in kinds):
        return f"{name}={word!r}"
    if is_number or word.startswith(("'", '"')) or word.isupper():
        return f"{name}={word}"
    return f"`{name}` {word}".rstrip()
