"""`recap search`."""

import click

from recap.cli.call import COUNT, Call, command


@command
@click.argument("text")
@click.option("--top", type=COUNT, default=10, metavar="M", help="How many. Default: 10.")
def search(call: Call, text: str, top: int) -> int:
    """Find entities by a whole or partial name."""
    return call.ask(lambda graph: graph.search(text, top=top, **call.options))
