"""Messages and progress, on standard error."""

import shlex
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from recap.model.text import counted, printable
from recap.remedies import Remedy
from recap.run import Progress

QUOTE_NAMES = 'Put a name of several words in quotes: "Fritz Lang".'


def flags(remedy: Remedy) -> str:
    """The voice of the command line."""
    if remedy.question:
        return f"`recap {remedy.question}`"
    flag = ("-" if len(remedy.setting) == 1 else "--") + remedy.setting.replace("_", "-")
    if isinstance(remedy.value, bool):
        return flag if remedy.value else flag.replace("--", "--no-")
    return flag if remedy.value is None else f"{flag} {shlex.quote(str(remedy.value))}"


def say(message: str) -> None:
    print("\n".join(map(printable, message.split("\n"))), file=sys.stderr, flush=True)


@contextmanager
def progress_line() -> Iterator[Callable[[Progress], None] | None]:
    """A line that shows progress and then goes away; None unless a person is watching."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.text import Text

    with Console(stderr=True).status("Starting") as status:
        yield lambda progress: status.update(Text(printable(_in_words(progress))))


def _in_words(progress: Progress) -> str:
    parts = [progress.stage]
    if progress.total:
        parts.append(f"{progress.done / progress.total:.0%}")
    if progress.paths:
        parts.append(counted(progress.paths, "path"))
    if progress.requests:
        parts.append(counted(progress.requests, "request"))
    return " · ".join([*parts, f"{progress.seconds:.0f} s"])
