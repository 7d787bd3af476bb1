"""The words of a command line are split as Typer, which completes them, would split them."""

import random

import pytest
import typer

from modmax.base.options import options
from modmax_cli.commands import command_of
from modmax_cli.completion import stand_in
from modmax_cli.parsing import Several, UsageError, split

ODD = ["", "a", "b", "1", "-", "--", "-1", "-x", "-qv", "-qo", "-voout", "-o=out", "-q=1"]
ODD += ["--seed=-1", "--seed=", "--quiet=no", "--see", "--=1"]


@pytest.mark.parametrize("program", ["modmax", "modmax-solve", "modmax-bound", "modmax-export"])
def test_random_words_are_taken_or_refused_as_typer_does(program):
    command, rng = command_of(program), random.Random(0)
    app = typer.Typer(add_completion=False)
    app.command()(stand_in(command))
    context = typer.Context(typer.main.get_command(app), help_option_names=[])
    parser = context.command.make_parser(context)
    flags = [flag for each in options(command) if not each.option.alone for flag in each.flags]
    for _ in range(500):
        words = [rng.choice(rng.choice([flags, ODD])) for _ in range(rng.randrange(5))]
        try:
            given, extra, _ = parser.parse_args(words.copy())
        except typer.TyperException:
            with pytest.raises(UsageError):
                split(command, words)
        else:
            present = {name: value for name, value in given.items() if value not in (None, ())}
            lists = {name: list(value) for name, value in present.items() if type(value) is tuple}
            if extra and "file" in present:  # the files of further layers
                present["file"], extra = Several.of([present["file"], *extra]), []
            assert split(command, words) == (present | lists, extra), words


@pytest.mark.parametrize(
    ("word", "message"),
    [
        ("--sead", r"No such option: --sead \(Possible options: .*--seed"),
        ("-qx", "No such option: -x$"),
        ("--seed", "Option '--seed' requires an argument"),
        ("--quiet=1", "Option '--quiet' does not take a value"),
    ],
)
def test_a_refusal_names_the_flag(word, message):
    with pytest.raises(UsageError, match=message):
        split(command_of("modmax-solve"), [word])
