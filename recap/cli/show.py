"""`recap show`."""

import click

from recap.cli.call import Call, command
from recap.export.saved import load_work


@command
@click.argument("file")
def show(call: Call, file: str) -> int:
    """Print or export saved work (.recap). Needs no source."""
    call.protect(file, "the saved work itself")
    return call.deliver(load_work(file).answer)
