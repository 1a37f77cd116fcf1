"""`recap score`."""

from typing import Any

import click

from recap.api.score import TOP_CONTRIBUTIONS
from recap.cli.call import COUNT, Call, command, edge_options
from recap.score.ground import SCORE_BUDGET


@command
@click.argument("source", metavar="A")
@click.argument("target", metavar="B")
@click.option(
    "--top",
    type=COUNT,
    default=TOP_CONTRIBUTIONS,
    metavar="M",
    help=f"Paths to show: {TOP_CONTRIBUTIONS}.",
)
@click.option(
    "--budget",
    type=COUNT,
    metavar="N",
    help=f"Most links to read for a pair. Default: all on files, {SCORE_BUDGET:,} on an endpoint.",
)
@edge_options
def score(call: Call, source: str, target: str, **choices: Any) -> int:
    """Say how related two entities are, from 0 to 1."""
    return call.ask(
        lambda graph: graph.score(
            source, target, details=call.wants_details, **choices, **call.options
        )
    )
