"""`recap score`."""

from typing import Any

import click

from recap.api.score import TOP_CONTRIBUTIONS
from recap.cli.call import COUNT, Call, command, edge_options
from recap.cli.explain import pair_list_options, wants_pair_list
from recap.cli.terminal import QUOTE_NAMES
from recap.errors import UsageError
from recap.score.ground import SCORE_BUDGET


@command
@click.argument("entities", nargs=-1, metavar="A B")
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
@pair_list_options
@edge_options
def score(
    call: Call, entities: tuple[str, ...], pairs: str | None, resume: bool, **choices: Any
) -> int:
    """Say how related two entities are, or each pair of a list, from 0 to 1."""
    if wants_pair_list(entities, pairs, resume):
        from recap.cli.pairs import ask_pairs

        return ask_pairs("score", call, pairs or "", resume, choices)
    if len(entities) != 2:
        raise UsageError(f"Name two entities, not {len(entities)}.", f"\n{QUOTE_NAMES}")
    source, target = entities
    return call.ask(
        lambda graph: graph.score(
            source, target, details=call.wants_details, **choices, **call.options
        )
    )
