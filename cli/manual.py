"""What a command says of itself, for its --help and its man page."""

import inspect
import shutil
import textwrap
from dataclasses import dataclass

from modmax.base.options import Declared, options

from .commands import NAMES, command_of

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
        for declared in options(command):
            if declared.option.positional:
                operands = f"[OPTIONS] {declared.option.metavar}"
                paragraphs.append(declared.option.help)
            else:
                title = declared.option.group if program != "modmax" else "Options"
                sections.setdefault(title, []).append(_entry(declared))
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


def _entry(declared: Declared) -> tuple[str, str]:
    metavar, text = declared.option.metavar, declared.option.help
    if metavar and declared.choices:
        text += f" One of {', '.join(declared.choices)}."
    if declared.default is not None and declared.kind is not bool:
        text += f" Default: {str(declared.default).removesuffix('.0')}."
    return f"{', '.join(declared.flags)} {metavar or '|'.join(declared.choices)}".rstrip(), text
