"""Flags, as Typer is to see them."""

import inspect
from typing import Annotated, Any

import typer

from finitum.plugin import Option

DEFAULT_TIMEOUT = 60


def flag(name: str, help: str, metavar: str | None = None) -> Any:
    return typer.Option(f"--{name}", help=help, metavar=metavar)


def option_parameter(option: Option) -> inspect.Parameter:
    name = option.name.replace("_", "-")
    if option.kind is bool and option.default:
        name += f"/--no-{name}"
    described = flag(name, option.help, {int: "N", str: "TEXT"}.get(option.kind))
    return inspect.Parameter(
        option.name,
        inspect.Parameter.KEYWORD_ONLY,
        default=option.default,
        annotation=Annotated[option.kind | None, described],
    )
