"""The phrases of a DL file that stand before its data."""

import re
from dataclasses import dataclass, field

from ...names import shown
from ...source import Source

WORD = r""""([^"\r\n]*+)"|'([^'\r\n]*+)'(?![^\s,])|([^\s,]++)"""
_OF = r"(?:(?:row|col|column|matrix|level)\s++)?"
_PHRASE = re.compile(
    r"(?P<size>n[rcm]?)(?:\s*+=\s*+|[ \t]++)(?P<count>\d{1,18})\b"
    r"|format(?:\s*+=\s*+|[ \t]++)(?P<layout>\w++)"
    r"|diag(?:onal)?[\s=]++(?P<diagonal>present|absent)\b"
    rf"|(?P<embedded>{_OF}labels?[\s=:]++embedded|embedded)\b[ \t]*+:?"
    rf"|(?P<labels>{_OF}labels?)[ \t]*+(?::|(?=[\r\n]))"
    r"|(?P<data>data)[ \t]*+(?::|(?=[\r\n]))"
    rf"|(?P<word>{WORD})",
    re.IGNORECASE,
)
_LAYOUTS = {"fm": "fullmatrix", "uh": "upperhalf", "lh": "lowerhalf", "el1": "edgelist1"}
_LAYOUTS |= {"el2": "edgelist2", "nl1": "nodelist1", "nl2": "nodelist2", "nl1b": "nodelist1b"}
_SHORT = {"full": "fm", "upper": "uh", "lower": "lh", "edgelist": "el1", "nodelist": "nl1"}


@dataclass
class Header:
    """What the phrases say. Labels and `embedded` go by "row", "col" and "matrix"."""

    sizes: dict[str, int] = field(default_factory=dict)  # by n, nr, nc and nm
    layout: str = "fullmatrix"
    has_diagonal: bool = True
    labels: dict[str, list[str]] = field(default_factory=dict)
    embedded: set[str] = field(default_factory=set)
    end: int = 0  # the place in the text at which the data start

    def size(self, axis: str) -> int | None:
        """How many rows, columns or matrices there are, if that is said."""
        if axis == "matrix":
            return self.sizes.get("nm", 1)
        return self.sizes.get(f"n{axis[0]}", self.sizes.get("n"))


def parse(source: Source) -> Header:
    """The header, whose lists of labels are no longer than its sizes allow."""
    header, text = Header(), source.text
    if not (opening := re.match(r"\s*+dl\b:?", text, re.IGNORECASE)):
        raise source.error("a DL file starts with the word DL", 1)
    labels: list[str] | None = None
    for phrase in _PHRASE.finditer(text, opening.end()):
        if phrase["data"]:
            header.end = phrase.end()
            _check(header, source)
            return header
        if labels is not None and phrase["word"]:
            labels.append("".join(re.findall(WORD, phrase[0])[0]))
        elif labels is not None and phrase["size"] and "=" not in phrase[0]:
            labels += phrase[0].split()  # a node called N, and one called 5
        elif phrase["labels"]:
            header.labels |= dict.fromkeys(_axes(phrase["labels"]), labels := [])
        elif fault := _apply(phrase, header):
            raise source.error(fault, text.count("\n", 0, phrase.start()) + 1)
        else:
            labels = None
    raise source.error("the DL file has no line 'data:'; is it cut off?")


def _apply(phrase: re.Match[str], header: Header) -> str | None:
    """Enter a phrase in the header, or say what is wrong with it."""
    if phrase["size"]:
        header.sizes[phrase["size"].lower()] = int(phrase["count"])
    elif phrase["diagonal"]:
        header.has_diagonal = phrase["diagonal"].lower() == "present"
    elif phrase["embedded"]:
        header.embedded.update(_axes(phrase["embedded"]))
    elif phrase["layout"]:
        name = phrase["layout"].lower()
        header.layout = _LAYOUTS.get(_SHORT.get(name, name), name)
        if header.layout not in _LAYOUTS.values():
            return f"DL's format {shown(name)} is not read; export it from UCINET as fullmatrix"
    else:
        return f"expected a phrase of DL such as 'n=5' or 'data:', not {shown(phrase[0])}"
    return None


def _axes(phrase: str) -> tuple[str, ...]:
    axes = {"row": ("row",), "col": ("col",), "mat": ("matrix",), "lev": ("matrix",)}
    return axes.get(phrase[:3].lower(), ("row", "col"))


def _check(header: Header, source: Source) -> None:
    height, width = header.size("row") or 0, header.size("col") or 0
    source.check_size(max(height, width))
    both = header.labels.get("row")
    if both is header.labels.get("col") and both and len(both) == height + width != 2 * height:
        header.labels |= {"row": both[:height], "col": both[height:]}
    for axis, labels in header.labels.items():
        size = header.size(axis)
        fewer_will_do = axis in header.embedded or not labels
        if size is not None and (len(labels) > size or (len(labels) < size and not fewer_will_do)):
            raise source.error(
                f"the DL header lists {len(labels):,} labels where it counts {size:,}; put those "
                "with spaces in double quotes"
            )
