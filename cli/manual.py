"""What a command says of itself, for its --help and its man page."""

import inspect
import shutil
import textwrap
from dataclasses import dataclass

from .commands import NAMES, command_of
from .parsing import Declared, parameters

_WIDEST = 100  # columns; longer lines are hard to read
_NARROWEST = 60
_TERM_WIDTH = 24  # columns for an option's name, before its text


@dataclass(frozen=True)
class Manual:
    """A command's docstring and signature in parts. Each section lists terms with their texts."""

    program: str
    operands: str
    summary: str
    paragraphs: list[str]
    sections: dict[str, list[tuple[str, str]]]
    examples: list[str]

    @classmethod
    def of(cls, program: str) -> "Manual":
        """Read a command, whose docstring ends with its examples."""
        command = command_of(program)
        prose, _, examples = (inspect.getdoc(command) or "").partition("\n\nExamples:\n")
        summary, *paragraphs = (" ".join(paragraph.split()) for paragraph in prose.split("\n\n"))
        operands = "COMMAND [OPTIONS] [FILE]"
        sections: dict[str, list[tuple[str, str]]] = {}
        if program == "modmax":
            sections["Commands"] = [(name, cls.of(f"modmax-{name}").summary) for name in NAMES]
        for declared in map(Declared.of, parameters(command)):
            if declared.positional:
                operands = f"[OPTIONS] {declared.info.metavar}"
                paragraphs.append(declared.info.help or "")
            else:
                title = declared.info.rich_help_panel if program != "modmax" else None
                sections.setdefault(title or "Options", []).append(_entry(declared))
        lines = [line.strip() for line in examples.splitlines()]
        return cls(program, operands, summary, paragraphs, sections, lines)

    def help(self) -> str:
        """The text of --help."""
        width = max(min(shutil.get_terminal_size().columns, _WIDEST), _NARROWEST) - 1
        wrapper = textwrap.TextWrapper(width, break_on_hyphens=False)
        blocks = [f"Usage: {self.program} {self.operands}"]
        blocks += map(wrapper.fill, [self.summary, *self.paragraphs])
        blocks.append("\n  ".join(["Examples:", *self.examples]))
        for title, entries in self.sections.items():
            margin = min(max(len(term) for term, _ in entries) + 4, _TERM_WIDTH)
            wrapper.initial_indent = wrapper.subsequent_indent = " " * margin
            lines = [f"{title}:"]
            for term, text in entries:
                head, body = f"  {term}  ", wrapper.fill(text)
                fits = len(head) <= margin
                lines.append(head + body[len(head) :] if fits else f"{head.rstrip()}\n{body}")
            blocks.append("\n".join(lines))
        return "\n\n".join(blocks) + "\n"


def _entry(option: Declared) -> tuple[str, str]:
    value = option.info.metavar or "|".join(option.choices)
    text = option.info.help or ""
    if option.info.metavar and option.choices:
        text += f" One of {', '.join(option.choices)}."
    if option.default is not None and option.kind is not bool:
        text += f" Default: {str(option.default).removesuffix('.0')}."
    return f"{', '.join(option.flags)} {value}".rstrip(), text
