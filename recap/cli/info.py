"""`recap info`."""

import shlex

import click

from recap.cli.call import COUNT, Call, command, edge_options
from recap.cli.terminal import say


@command
@click.option(
    "--top", type=COUNT, default=10, metavar="M", help="Types and predicates to list. Default: 10."
)
@edge_options
def info(call: Call, top: int) -> int:
    """Show how a graph was read, what it holds, and pairs to ask about."""
    with call.opened() as graph:
        answer = graph.info(top=top, **call.options)
    status = call.deliver(answer)
    if answer.pairs and call.format == "text":
        graphs = [word for name in call.graphs for word in ("--graph", name)]
        same = " with the same options" * bool(call.config or call.columns or call.as_stored)
        say(f"Try{same}: recap explain {shlex.join([*answer.pairs[0].typed, *graphs])}")
    return status
