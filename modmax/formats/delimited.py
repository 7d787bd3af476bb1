"""Plain text in columns: finding the separator and the comments, and splitting it into a table."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, takewhile

from .assemble import Draft
from .fields import BLANKS, cells, rows
from .numbers import is_number
from .options import Posing, Reading
from .source import Source
from .table import Table
from .tabular import interpret

_SEPARATORS = ("\t", ";", ",", "|")  # in a tie the first wins, since names often hold commas
_NAMED_SEPARATORS = {"tsv": ("\t",), "csv": (";", ",")}
_SAMPLE = 200  # lines that settle the separator
_MARKS = ("#", "%")
_DICTIONARY = re.compile(r"[ \t,;]\{(?:\}|['\"].*\})\s*$")  # networkx's edge data


def read(source: Source, reading: Reading, posing: Posing) -> Draft:
    """An edge list or an adjacency matrix."""
    draft = interpret(split(source, reading.format), reading, posing)
    if any(re.match(r"[#%]\s*directed\b", line, re.IGNORECASE) for line in _preamble(source)):
        draft.directed = True  # as SNAP declares it
    return draft


def split(source: Source, format: str | None = None) -> Table:
    """The table of the lines that are not comments."""
    content = (line for line in source.lines if line.strip() and not _is_marked(line))
    sample = list(islice(content, _SAMPLE)) or source.lines[:_SAMPLE]
    hint = re.fullmatch(r'"?sep=([\t;,|])"?\s*', sample[0])  # as Excel reads it
    with_data = bool(_DICTIONARY.search(sample[0]))
    bare = [_DICTIONARY.sub("", line) for line in sample] if with_data else sample
    separator = hint[1] if hint else _separator(bare, format)
    lines = islice(_without_comments(source, separator), bool(hint), None)
    if with_data:
        from .networkx_data import tabulate

        return tabulate(lines, separator, source)
    comments = _preamble(source)
    caption = cells(comments[-1].lstrip("#% "), separator) if comments else []
    table = Table.of(rows(lines, separator, source), source)
    return replace(table, spaced=separator == BLANKS, caption=tuple(caption))


def _is_marked(line: str) -> bool:
    return line.lstrip(" ").startswith(_MARKS)


def _preamble(source: Source) -> list[str]:
    top = takewhile(lambda line: line.isspace() or _is_marked(line), source.lines)
    return [line for line in top if not line.isspace()]


def _separator(sample: list[str], format: str | None) -> str:
    """The separator that gives most lines the same number of cells, or else blanks."""

    def agreement(separator: str) -> int:
        widths = Counter(len(cells(line, separator)) for line in sample)
        return max((count for width, count in widths.items() if width > 1), default=0)

    best = max(_NAMED_SEPARATORS.get(format or "", _SEPARATORS), key=agreement)
    if format in _NAMED_SEPARATORS:
        return best
    if 2 * sum(len(cells(line, best)) > 1 for line in sample) < len(sample):
        return BLANKS
    spaced = [cells(line, BLANKS) for line in sample]
    if best == "\t" and len(set(map(len, spaced))) == 1 and not all(best in s for s in sample):
        return BLANKS  # tabs on some lines and spaces on others
    if best == "," and all(map(_commas_are_decimal, spaced)):
        return BLANKS
    return best


def _commas_are_decimal(row: list[str]) -> bool:
    marked = [cell for cell in row if "," in cell]
    names_hold_none = "," not in "".join(row[:2]) or all(map(is_number, row))
    return len(row) > 2 and names_hold_none and all(_is_decimal(cell) for cell in marked)


def _is_decimal(cell: str) -> bool:
    return is_number(cell) and not cell.endswith(",")


def _without_comments(source: Source, separator: str) -> Iterator[tuple[int, str]]:
    """A line that starts with a mark is a comment, unless that is how names start, as hashtags do."""
    text, numbered = source.text, enumerate(source.lines, 1)
    top = len(_preamble(source))
    if sum(map(text.count, _MARKS)) == 0:
        yield from numbered
        return
    gap = r"[ \t]" if separator == BLANKS else f"[{separator}]"
    second = rf"(?:^|[\r\n])(?![#%]+\s)[^\r\n{gap[1:-1]}]++{gap}++ *+"
    in_names = {mark for mark in _MARKS if re.search(rf"{second}{mark}\w", text)}
    doubtful = []
    for number, line in numbered:
        if "#" in line or "%" in line:
            start = line.lstrip(" ")
            if start.startswith(_MARKS):
                tagged = start[1:2].isalnum()
                if not (tagged and start[0] in in_names):
                    if tagged and number > top and len(cells(line, separator)) > 1:
                        doubtful.append(number)
                    continue
            if separator == BLANKS and (
                remarked := re.match(r'(\s*[^\s"]+\s+[^\s"][^"#]*\s)#', line)
            ):
                line = remarked[1]
        yield number, line
    if doubtful:
        source.note("skipped as a comment; put quotes round a name that starts so", doubtful[0])
