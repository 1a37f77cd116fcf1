"""`recap compare`."""

from typing import Any

import click

from recap.api.compare import DEEPEST
from recap.cli.call import COUNT, Call, command, edge_options


@command
@click.argument("entities", nargs=-1, metavar="A B [C]...")
@click.option(
    "--unlike", multiple=True, metavar="ENTITY", help="Tell A, B, … apart from this. Repeatable."
)
@click.option(
    "--depth", type=click.IntRange(1, DEEPEST), help="Links that a query reaches out. Default: 2."
)
@click.option("--top", type=COUNT, metavar="M", help="Sentences in each list. Default: 6.")
@click.option(
    "--budget",
    "--max-facts",
    "budget",
    type=COUNT,
    metavar="N",
    help="Most facts that each stage reads. Usually 150,000 in files, 30,000 on an endpoint.",
)
@click.option(
    "--max-patterns",
    type=COUNT,
    metavar="N",
    help="Largest query; usually 100. With this or --budget, an answer short of the most specific "
    "query is partial.",
)
@edge_options
def compare(call: Call, entities: tuple[str, ...], **choices: Any) -> int:
    """Show what entities have in common, and what tells them apart."""
    chosen = {name: value for name, value in choices.items() if value is not None}
    return call.ask(lambda graph: graph.compare(*entities, **chosen, **call.options))
