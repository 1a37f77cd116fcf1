"""`recap notable`."""

from typing import Any

import click

from recap.cli.call import COUNT, Call, command, edge_options
from recap.notable.settings import LONGEST_METAPATH, METHODS, MOST_PEERS, RANKINGS, TESTS


@command
@click.argument("entities", nargs=-1, metavar="A [B]...")
@click.option("--method", type=click.Choice(METHODS), help="How to find peers. Default: metapaths.")
@click.option(
    "--ranking",
    type=click.Choice(RANKINGS),
    help="alike keeps peers of the group's kind; paper takes the nearest. Default: alike.",
)
@click.option(
    "--size", type=click.IntRange(1, MOST_PEERS), metavar="N", help="Peers to find. Default: 100."
)
@click.option("--add", multiple=True, metavar="ENTITY", help="Also use this peer.")
@click.option("--remove", multiple=True, metavar="ENTITY", help="Do not use this peer.")
@click.option("--context", metavar="FILE", help="Use exactly these peers, one on each line.")
@click.option("--alpha", type=float, metavar="P", help="Level of significance. Default: 0.05.")
@click.option(
    "--test",
    type=click.Choice(TESTS),
    help="paper flags every value that no peer has, uncorrected. Default: pooled.",
)
@click.option("--walks", type=COUNT, metavar="N", help="Random walks. Default: 1,000,000.")
@click.option(
    "--length",
    type=click.IntRange(2, LONGEST_METAPATH),
    metavar="N",
    help="Most links in a metapath. Default: 4.",
)
@click.option("--seed", type=click.IntRange(min=0), metavar="N", help="For the walks. Default: 0.")
@click.option(
    "--budget", type=COUNT, metavar="N", help="Most facts to fetch from an endpoint: 100,000."
)
@edge_options
def notable(call: Call, entities: tuple[str, ...], context: str | None, **choices: Any) -> int:
    """Show what sets one to ten entities apart from their peers."""
    chosen = {name: value for name, value in choices.items() if value is not None}
    peers = None if context is None else _lines(call.read_text(context, "--context"))
    return call.ask(lambda graph: graph.notable(*entities, context=peers, **chosen, **call.options))


def _lines(text: str) -> list[str]:
    return [name for line in text.splitlines() if (name := line.strip()) and name[0] != "#"]
