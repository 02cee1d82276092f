"""The `huffkit` command. Each subcommand is the `command` of the module of the same name."""

import glob
import io
import os
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from importlib import import_module
from typing import Any

import click

from huffkit.errors import HuffkitError
from huffkit.version import __version__

COMMANDS = [
    "lab",
    "progress",
    "tree",
    "dice",
    "tictactoe",
    "judge",
    "ngrams",
    "compress",
    "decompress",
    "new",
    "copy",
    "release",
    "site",
    "grade",
    "review",
    "slides",
    "exam",
    "quiz",
    "interview",
]


class Commands(click.Group):
    """Loads only the subcommand that was asked for, and reports bad input in one line."""

    def main(self, args: Sequence[str] | None = None, *more: Any, **options: Any) -> Any:
        if args is None and sys.platform == "win32":
            args = self.expand_paths(sys.argv[1:])
        return super().main(args, *more, **options)

    def expand_paths(self, args: Sequence[str]) -> list[str]:
        """Expand `*`, `~` and variables, which a Windows shell leaves to the program.

        click would do this to every argument, and so turn `--highlight *` into a list of files.
        Here the value of an option that is not a path stays as it was typed.
        """
        command = self.get_command(click.Context(self), args[0]) if args else None
        text_options = {
            flag
            for option in (command.params if command else ())
            if isinstance(option, click.Option) and not option.is_flag
            if not isinstance(option.type, click.Path | click.File)
            for flag in option.opts
        }
        expanded = []
        for previous, arg in zip(["", *args], args, strict=False):
            if previous in text_options or arg.partition("=")[0] in text_options:
                expanded.append(arg)
            else:
                path = os.path.expandvars(os.path.expanduser(arg))  # noqa: PTH111
                expanded += sorted(glob.glob(path, recursive=True)) or [path]  # noqa: PTH207
        return expanded

    def list_commands(self, ctx: click.Context) -> list[str]:
        return COMMANDS

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"huffkit.cli.{cmd_name}").command if cmd_name in COMMANDS else None

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with _in_one_line(ctx) if args else nullcontext():  # a bare `huffkit` gets the whole help
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        with warnings.catch_warnings(), _in_one_line(ctx):
            warnings.showwarning = _show_warning
            return super().invoke(ctx)


@contextmanager
def _in_one_line(ctx: click.Context) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:  # as after `| head`; click ends quietly
        raise
    except (HuffkitError, OSError) as error:
        first, *items = (" ".join(each.splitlines()) for each in str(error).split("\n- "))
        raise click.ClickException("\n- ".join([first, *items])) from None  # a list keeps its lines
    except click.UsageError as error:
        name = (error.ctx or ctx).command_path
        raise click.UsageError(f"{error.format_message()} See '{name} --help'.") from None


def _show_warning(message: Warning | str, *details: Any, **more: Any) -> None:
    click.echo(
        f"Warning: {message}".replace("pass encoding=", "pass --encoding (encoding=)"), err=True
    )


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__)
def main() -> None:
    """A course on Huffman coding: its tools, its games and its marking."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # files and pipes get UTF-8 under any locale
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
