"""`recap predicates`."""

import click

from recap.cli.call import COUNT, Call, command, edge_options
from recap.e4s.relatedness import FORMULAS, Formula
from recap.e4s.usage import SAMPLE

formula_option = click.option(
    "--formula",
    type=click.Choice(FORMULAS),
    default="roles",
    help="Related predicates share subjects or objects (roles, the default), or pairs (paper).",
)


@command
@click.argument("predicate", metavar="P")
@click.option("--top", type=COUNT, default=10, metavar="M", help="How many. Default: 10.")
@click.option(
    "--budget",
    "--sample",
    "budget",
    type=COUNT,
    default=SAMPLE,
    metavar="N",
    help=f"Most entities to read from a large endpoint. Default: {SAMPLE:,}.",
)
@formula_option
@edge_options
def predicates(call: Call, predicate: str, top: int, budget: int, formula: Formula) -> int:
    """List the predicates that are used most like P."""
    return call.ask(
        lambda graph: graph.predicates(
            predicate, top=top, budget=budget, formula=formula, **call.options
        )
    )
