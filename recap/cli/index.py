"""`recap index`."""

import click

from recap.cli.call import Call, command
from recap.cli.terminal import say
from recap.model.text import counted


@command
@click.option("--fresh", is_flag=True, help="Start again, as after the graph has changed.")
def index(call: Call, fresh: bool) -> int:
    """Copy an endpoint's names, to search them quickly. It goes on where it stopped."""
    with call.opened() as graph:
        names = graph.index(fresh=fresh, **call.options)
    if names:
        say(f"The index of {graph.name} holds {counted(names, 'name')}.")
    else:
        say(f"{graph.name} has no names to copy: it is read whole, or has none.")
    return 0
