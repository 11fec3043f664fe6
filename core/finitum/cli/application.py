"""Assembles the command from the registered tasks and the fixed subcommands."""

from typing import Annotated

import typer

from finitum.cli.arguments import ProblemCommand
from finitum.cli.backends import backends
from finitum.cli.methods import methods
from finitum.cli.task import task_command
from finitum.cli.terminal import complain
from finitum.registry import installed

_FIXED_COMMANDS = {"methods": methods, "backends": backends}


def application() -> typer.Typer:
    # Plain help: Rich's takes longer to import than all the rest, and would read plugins' text as markup.
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    app.callback()(_finitum)
    for task in installed().tasks.values():
        try:
            if task.name in _FIXED_COMMANDS:
                raise ValueError("a command has that name")
            command = task_command(task)
        except ValueError as error:
            complain("warning", f"task {task.name!r} is left out: {error}")
        else:
            app.command(task.name, cls=ProblemCommand, help=task.summary, short_help=task.summary)(command)
    for name, function in _FIXED_COMMANDS.items():
        app.command(name, short_help=function.__doc__)(function)
    return app


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"finitum {version('finitum')}", flush=True)
        raise typer.Exit


def _finitum(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit."),
    ] = False,
) -> None:
    """Exact solutions and first integrals of ordinary differential equations.

    For example: finitum rational "x*y'' + 2*y' = 0" --steps
    """
