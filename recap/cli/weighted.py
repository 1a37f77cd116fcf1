"""`recap routes` and `recap near`."""

from typing import Any

import click

from recap.api.weighted import TOP_NEAREST, TOP_ROUTES
from recap.cli.call import COUNT, Call, command, concurrent_option, edge_options, options
from recap.weighted.commute import COMMUTE_BUDGET
from recap.weighted.territory import ENDPOINT_BUDGET

_cost_options = options(
    click.option(
        "--weight",
        default="degree",
        metavar="WEIGHT",
        help="degree (the default) shuns hubs; steps counts links; column:NAME adds up a table's "
        "column; strength:NAME prefers its large numbers; commute and relatedness are for near.",
    ),
    click.option(
        "--mix",
        type=click.FloatRange(0, 1),
        default=0.0,
        metavar="X",
        help="Blend the cost, from degree (0) to steps (1).",
    ),
    click.option(
        "--budget",
        type=COUNT,
        metavar="N",
        help=f"Most links to read. Default: all on files, {ENDPOINT_BUDGET:,} on an endpoint "
        f"({COMMUTE_BUDGET:,} for commute and relatedness).",
    ),
    edge_options,
)


@command
@click.argument("source", metavar="A")
@click.argument("target", metavar="B")
@click.option(
    "--top", type=COUNT, default=TOP_ROUTES, metavar="M", help=f"Routes to show: {TOP_ROUTES}."
)
@click.option(
    "--diversity",
    type=click.FloatRange(min=0),
    default=0.0,
    metavar="X",
    help="Penalty for passing an entity again; try 0.5. Default: 0.",
)
@click.option("--avoid", multiple=True, metavar="ENTITY", help="Never pass through this.")
@_cost_options
@concurrent_option
def routes(call: Call, source: str, target: str, **choices: Any) -> int:
    """Find the cheapest routes between two entities, however long."""
    return call.ask(
        lambda graph: graph.routes(
            source, target, details=call.wants_details, **choices, **call.options
        )
    )


@command
@click.argument("entity", metavar="A")
@click.option(
    "--top", type=COUNT, metavar="M", help=f"Entities to show: {TOP_NEAREST}, or all of --among."
)
@click.option("--among", multiple=True, metavar="B", help="Order only these. Repeat for each.")
@_cost_options
def near(call: Call, entity: str, **choices: Any) -> int:
    """List the entities nearest to one, or order some by distance."""
    return call.ask(
        lambda graph: graph.near(entity, details=call.wants_details, **choices, **call.options)
    )
