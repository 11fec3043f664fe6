"""The `finitum` command."""

from __future__ import annotations

import warnings
from collections.abc import Sequence

from finitum.cli.clock import OutOfTime
from finitum.cli.terminal import ExitCode, complain, prepare_streams, release_streams
from finitum.errors import InputError

__all__ = ["main"]


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the command and exit. No failure leaves a traceback."""
    prepare_streams()
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *place, **more: complain(
                "warning", " ".join(str(message).split())
            )
            from finitum.cli.application import application

            application()(args=arguments, prog_name="finitum", windows_expand_args=False)
    except KeyboardInterrupt:
        raise SystemExit(ExitCode.INTERRUPTED.value) from None
    except OutOfTime as error:
        complain("error", str(error))
        raise SystemExit(ExitCode.UNANSWERED.value) from None
    except InputError as error:
        complain("error", str(error))
        raise SystemExit(ExitCode.BAD_INPUT.value) from None
    except Exception as error:
        complain("error", f"{type(error).__name__}: {error}")
        raise SystemExit(ExitCode.ERROR.value) from None
    finally:
        release_streams()
