"""The command that opens the window."""

import math
import os
import sys
from typing import NoReturn

import click
import msgspec

from recap.cli.call import as_stored_option, table_options
from recap.cli.terminal import say
from recap.config import load_config
from recap.errors import RecapError, UsageError
from recap.sources.column_choices import TableOptions
from recap.sources.opening import lasting_name

_WITHOUT = 'The other commands need no window: try recap explain "Fritz Lang" "Thea von Harbou".'
_LIBRARIES = (
    "On Debian or Ubuntu: sudo apt install libegl1 libgl1 libfontconfig1 libdbus-1-3 "
    "libglib2.0-0 libxkbcommon-x11-0 libxcb-cursor0 libxcb-icccm4 libxcb-keysyms1 libxcb-shape0. "
    "On Fedora: sudo dnf install mesa-libEGL mesa-libGL fontconfig libxkbcommon-x11 "
    "xcb-util-cursor xcb-util-wm xcb-util-keysyms."
)


@click.command()
@click.argument("entities", nargs=-1, metavar="[A B [C]… | WORK.recap]")
@click.option(
    "--graph",
    "graphs",
    multiple=True,
    metavar="GRAPH",
    help="demo, dbpedia, wikidata, a profile, an endpoint URL or a file. Repeat for a union.",
)
@click.option("--config", metavar="FILE", help="Settings; see config.example.toml.")
@click.option("--lang", metavar="TAG", help="Language of names, such as de.")
@as_stored_option
@table_options
@click.option("--no-cache", is_flag=True, help="Neither read nor write the cache.")
@click.option(
    "--timeout",
    type=click.FloatRange(min=0, min_open=True),
    metavar="SECONDS",
    help="Budget for each question. Default: 120 on an endpoint, none on files.",
)
def gui(
    entities: tuple[str, ...],
    graphs: tuple[str, ...],
    config: str | None,
    lang: str | None,
    as_stored: bool,
    columns: tuple[str, ...],
    encoding: str | None,
    no_cache: bool,
    timeout: float | None,
) -> NoReturn:
    """Open the window, on a question or on saved work."""
    if timeout is not None and math.isnan(timeout):
        raise UsageError("--timeout must be a number of seconds.")
    saved = entities[0] if len(entities) == 1 and entities[0].lower().endswith(".recap") else ""
    if saved and not os.path.isfile(saved):
        raise UsageError(f"There is no file named '{saved}'. Check the name.")
    settings = load_config(config)
    settings = msgspec.structs.replace(settings, as_stored=as_stored or settings.as_stored)
    names = [lasting_name(graph, settings) for graph in graphs or settings.graphs]
    given = TableOptions.of(columns, encoding)
    _require_display()
    try:
        from recap.gui.app import run
        from recap.gui.state.connection import Setup
    except (ImportError, OSError) as error:
        remedy = f"Install Qt's system libraries. {_LIBRARIES}"
        if isinstance(error, ModuleNotFoundError):
            remedy = "Install it with: pip install PySide6-Essentials pyqtgraph."
        raise RecapError(f"The window cannot load Qt ({error}). {remedy} {_WITHOUT}") from error
    setup = Setup(
        settings, lang, not no_cache, timeout, config, dict.fromkeys(names, given) if given else {}
    )
    run(list(dict.fromkeys(names)), setup, () if saved else entities, saved, _give_up)


def _require_display() -> None:
    named = any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")))
    if not named and sys.platform not in ("win32", "darwin"):
        raise RecapError(
            "There is no display to open the window on. Run it on a desktop, connect with ssh -X, "
            f"or install xvfb and use xvfb-run. {_WITHOUT}"
        )


def _give_up(why: str) -> NoReturn:
    say(f"Error: the window cannot open. Qt says: {why}")
    say(f"Check that the display can be reached, and install Qt's system libraries. {_LIBRARIES}")
    say(_WITHOUT)
    sys.stderr.flush()
    os._exit(1)  # Qt aborts as soon as this returns.
