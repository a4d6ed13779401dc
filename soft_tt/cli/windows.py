"""Expands the names of files on Windows, whose shells leave that to each program."""

import glob
import os
from collections.abc import Sequence

import click


def expand_file_names(program: click.Group, arguments: Sequence[str]) -> list[str]:
    """Expands `~`, variables and wildcards, except in the value of an option that takes no file."""
    literal = {
        flag
        for command in program.commands.values()
        if command.name in arguments[:1]
        for option in command.params
        if isinstance(option, click.Option) and not option.is_flag and not isinstance(option.type, click.Path)
        for flag in option.opts
    }
    expanded = []
    for before, argument in zip(["", *arguments], arguments):
        if before in literal or argument.partition("=")[0] in literal:
            expanded.append(argument)
        else:
            # pathlib would rewrite an argument that is no path, and takes no absolute pattern.
            path = os.path.expandvars(os.path.expanduser(argument))  # noqa: PTH111
            expanded += sorted(glob.glob(path, recursive=True)) or [path]  # noqa: PTH207
    return expanded
