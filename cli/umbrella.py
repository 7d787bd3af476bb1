"""The command modmax, when no other command's name follows it."""

from typing import Annotated

from modmax.base.options import Option

from .completion import Shell, script
from .manual import Manual
from .output import Help, Version, write_standard_output


def command(
    *,
    completion: Annotated[
        Shell | None, Option(help="Print a script with which the shell completes every command.")
    ] = None,
    version: Version = False,
    help: Help = False,
) -> None:
    """Find communities of highest modularity, and prove how good they are.

    Each command is a filter: it reads a network, or the JSON document of an earlier stage, and
    adds to it. "modmax solve" is modmax-solve, which is the one to start with, and
    "modmax help solve" tells of it.

    Examples:
        modmax-solve net.txt | modmax-verify | modmax-export > communities.tsv
        modmax-lp net.txt | modmax-round | modmax-refine | modmax-bound
        modmax-sdp net.txt | modmax-cut | modmax-refine | modmax-bound
        eval "$(modmax --completion bash)"
    """
    text = script(completion) if completion else Manual.of("modmax").help()
    write_standard_output(text.encode())
