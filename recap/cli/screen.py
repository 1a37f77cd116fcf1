"""`recap screen`."""

from typing import Any

import click

from recap.api.screen import TOP_PATHS
from recap.cli.call import COUNT, Call, command
from recap.cli.explain import require_option, search_options
from recap.errors import UsageError


@command
@click.argument("names", nargs=-1, metavar="A...")
@click.option(
    "--against", multiple=True, metavar="B...", help="The other side: every name that follows."
)
@click.option(
    "--type", multiple=True, metavar="CLASS", help="Screen against every entity of this class."
)
@click.option(
    "--top", type=COUNT, default=TOP_PATHS, metavar="M", help=f"Paths for each hit: {TOP_PATHS}."
)
@require_option
@search_options
def screen(call: Call, names: tuple[str, ...], against: tuple[str, ...], **choices: Any) -> int:
    """Find which names of one list lead to which of another. @FILE is a list of names."""
    if not names or not (against or choices["type"]):
        raise UsageError(
            "Name both sides, as in: recap screen @clients.csv --against @watch.csv. "
            "--type CLASS can stand for the second."
        )
    for name in (*names, *against):
        if name.startswith("@"):
            call.protect(name[1:], "a list of names")
    return call.ask(lambda graph: graph.screen(names, against, **choices, **call.options))


class _Screen(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """click gives an option one value, so --against is put before each name that follows it."""
        valued = (p for p in self.params if isinstance(p, click.Option) and not p.is_flag)
        takes_value = {flag for option in valued for flag in option.opts} - {"--against"}
        spread: list[str] = []
        against = only_names = False
        words = iter(args)
        for word in words:
            if only_names or not word.startswith("-"):
                spread += ["--against", word] if against else [word]
            elif word == "--" and against:
                only_names = True
            elif word == "--":
                spread += [word, *words]
            elif word != "--against":
                spread.append(word)
                if word in takes_value and (value := next(words, None)) is not None:
                    spread.append(value)
            against |= not only_names and word.partition("=")[0] == "--against"
        return super().parse_args(ctx, spread)


screen = _Screen("screen", callback=screen.callback, params=screen.params, help=screen.help)
for option in screen.params:
    if isinstance(option, click.Option) and option.name == "max_paths":
        option.help = "Stop at this many in all. Default: 5,000,000."
