"""The command group, and turning errors into one message and an exit status."""

import difflib
import importlib
import io
import os
import sys
from typing import NoReturn

import click

from recap.cli.terminal import QUOTE_NAMES, flags, say
from recap.errors import RecapError
from recap.remedies import worded

_MODULES = {
    "gui": "window",
    "search": "search",
    "describe": "describe",
    "paths": "explain",
    "explain": "explain",
    "screen": "screen",
    "score": "score",
    "predicates": "predicates",
    "similar": "similar",
    "routes": "weighted",
    "near": "weighted",
    "compare": "compare",
    "notable": "notable",
    "info": "info",
    "show": "show",
    "report": "report",
    "check": "check",
    "index": "index",
    "cache": "cache",
}
"""Where each command lives, as a function of its name. Only the one in use is imported."""


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            return None
        module = importlib.import_module(f"recap.cli.{_MODULES[cmd_name]}")
        command: click.Command = getattr(module, cmd_name)
        return command

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        own = {*ctx.help_option_names, "--version"}
        if not args or (args[0].startswith("-") and args[0] not in own):
            # `recap --graph X explain …` means `recap explain --graph X …`.
            command = next((arg for arg in args if arg in _MODULES), "gui")
            args = [command, *args]
            if command in args[1:]:
                del args[args.index(command, 1)]
        elif args[0] == "help":
            args = [*args[1:2], "--help"]
        if args[0] not in {*own, *_MODULES} and not ctx.resilient_parsing:
            close = difflib.get_close_matches(args[0].lower(), _MODULES, n=1)
            hint = f"Did you mean '{close[0]}'?" if close else f"Use one of: {', '.join(_MODULES)}."
            ctx.fail(f"No such command {args[0]!r}. {hint}")
        return super().parse_args(ctx, args)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="recap-kg", prog_name="recap")
def recap() -> None:
    """Show how entities of a knowledge graph are related. With no command, open the window.

    \b
    Try: recap explain "Fritz Lang" "Thea von Harbou"

    Exit status: 0 a whole answer, 1 a failure, 2 a bad call or name, 3 a partial answer.
    """


def main() -> NoReturn:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    # Bytes that are not text in this locale arrive as lone surrogates, which nothing can encode.
    arguments = [a if os.path.exists(a) else a.encode(errors="replace").decode() for a in sys.argv]
    try:
        status = recap.main(arguments[1:], prog_name="recap", standalone_mode=False)
    except click.ClickException as error:
        error.show()
        if error.message.startswith("Got unexpected extra argument"):
            say(QUOTE_NAMES)
        status = 2
    except RecapError as error:
        say(f"Error: {worded(error.parts, flags)}")
        status = error.exit_status
    except MemoryError:
        say("Error: out of memory. Ask for less: lower -k, --top or --max-paths.")
        status = 1
    except (click.Abort, KeyboardInterrupt):
        say("Interrupted.")
        os._exit(130)  # Without waiting for threads that are still winding down.
    sys.exit(status or 0)
