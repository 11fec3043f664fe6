"""Commands of the form `finitum COMMAND TASK ...`, which take the options of the task that they are given."""

import inspect
from collections.abc import Callable
from functools import partial
from typing import Any

import typer

from finitum.cli.arguments import ProblemCommand
from finitum.cli.flags import option_parameter
from finitum.errors import InputError
from finitum.registry import installed


def with_task_options(command: Callable[..., None]) -> type[ProblemCommand]:
    """The class for a command that is written as `command(task, ..., **options)`."""

    class TaskFirst(ProblemCommand):
        def make_context(self, info_name: Any, args: list[str], parent: Any = None, **extra: Any) -> Any:
            if not args or args[0].startswith("-"):
                return super().make_context(info_name, args, parent, **extra)
            inner = _for_task(command, args[0])
            return inner.make_context(f"{info_name} {args[0]}", args[1:], parent, **extra)

    return TaskFirst


def without_task_options(command: Callable[..., None]) -> Callable[..., None]:
    """The same command, as Typer is to see it until a task is named."""
    *parameters, _ = inspect.signature(command).parameters.values()
    return _signed(command, parameters, command.__doc__)


def _signed(command: Callable[..., None], parameters: list[inspect.Parameter], help: str | None) -> Any:
    def signed(**arguments: Any) -> None:
        command(**arguments)

    signed.__doc__, signed.__signature__ = help, inspect.Signature(parameters)  # type: ignore[attr-defined]
    return signed


def _for_task(command: Callable[..., None], name: str) -> Any:
    task = installed().task(name)
    _, *common, _ = inspect.signature(command).parameters.values()
    operands = [parameter for parameter in common if parameter.kind is not parameter.KEYWORD_ONLY]
    parameters = [*operands, *map(option_parameter, task.options), *common[len(operands) :]]
    try:
        bound = _signed(partial(command, name), parameters, command.__doc__)
    except ValueError as error:
        raise InputError(f"task {name} cannot be used with this command: {error}") from None
    application = typer.Typer(add_completion=False, rich_markup_mode=None)
    application.command(name, cls=ProblemCommand)(bound)
    return typer.main.get_command(application)
