"""The `tariffcheck` command: its subcommands, and how every run ends."""

from __future__ import annotations

import gc
import os
import sys
from importlib import import_module
from typing import Any, NoReturn

import click

from tariffcheck._cli.console import tell, tell_failure
from tariffcheck._errors import TariffcheckError
from tariffcheck._run import garbage
from tariffcheck._version import __version__

_COMMANDS = {
    "check": "check",
    "serve": "serve",
    "compute": "filing",
    "explain": "filing",
    "diff": "diff",
    "convert": "filing",
    "init": "init",
    "methodologies": "reference",
    "maps": "reference",
    "rules": "reference",
    "schema": "reference",
}
"""Each command and its module, which is imported only when it is needed."""
INTERRUPTED = 130


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        module = import_module(f"{__package__}.{_COMMANDS[cmd_name]}")
        command: click.Command = getattr(module, cmd_name)
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (TariffcheckError, OSError) as error:
            tell_failure(error)
        except (click.ClickException, click.exceptions.Exit, click.Abort):
            raise
        except Exception as error:  # Python's own status would be 1, which means "errors found".
            tell(f"the command failed: {type(error).__name__}: {error}")
        except KeyboardInterrupt:
            tell("interrupted.")
            sys.exit(INTERRUPTED)
        sys.exit(2)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="tariffcheck", message="%(prog)s %(version)s")
def cli() -> None:
    """Recompute electricity tariff applications, and report what is wrong and what it costs.

    Exit status: 0 no errors; 1 errors found; 2 something could not be checked.
    """


def _at_home(argument: str) -> str:
    """Windows shells leave `~` to the program."""
    is_left_to_us = sys.platform == "win32" and argument.startswith(("~/", "~\\"))
    return os.path.expanduser(argument) if is_left_to_us else argument


def main() -> NoReturn:
    # Modules, tables and reports are many objects and little garbage, so collect seldom,
    # and not at all on the way out.
    gc.set_threshold(50_000, 50, 50)
    if sys.argv[1:2] == ["check"]:
        garbage.only_between_checks()
    try:
        # On Windows, click would take every argument for a wildcard: `rs.*` and `filing[1].json`.
        cli([*map(_at_home, sys.argv[1:])], prog_name="tariffcheck", windows_expand_args=False)
    except OSError as error:  # From --help or --version.
        tell_failure(error)
        sys.exit(2)
    finally:
        gc.freeze()
    sys.exit()
