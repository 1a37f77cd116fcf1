"""`recap describe`."""

import click

from recap.cli.call import Call, command, edge_options


@command
@click.argument("entity")
@edge_options
def describe(call: Call, entity: str) -> int:
    """Show an entity's links and attributes, by predicate."""
    return call.ask(lambda graph: graph.describe(entity, facts=True, **call.options))
