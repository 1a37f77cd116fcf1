"""What every command shares: its options, opening the graph, and delivering the answer."""

import functools
import math
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

import click

from recap.api.graph import Graph, open_graph
from recap.api.session import Options
from recap.cli.contact import with_contact
from recap.cli.terminal import flags, progress_line, say
from recap.config import Config, config_file, load_config, user_path
from recap.errors import FileError, UsageError
from recap.export import writing
from recap.model.answer import Answer
from recap.model.periods import Period
from recap.run import Progress
from recap.sources.decoding import marked_encoding
from recap.sources.files.folders import files_in
from recap.sources.opening import profile_of

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]

COUNT = click.IntRange(min=1)
PARTIAL = 3


def options(*decorators: Decorator) -> Decorator:
    """Several click options as one decorator."""
    return lambda function: functools.reduce(lambda f, add: add(f), reversed(decorators), function)


class _Format(click.Choice[str]):
    """Also takes a format's extension, in any case."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        typed = str(value).lower()
        return super().convert(writing.EXTENSIONS.get("." + typed, typed), param, ctx)


def _period(context: click.Context, option: click.Parameter, text: str | None) -> str | None:
    """A slip is refused before the graph is opened."""
    return None if text is None else str(Period.parse(text))


as_stored_option = click.option(
    "--as-stored", is_flag=True, help="Take every triple as it is, and read no shape as a fact."
)

table_options = options(
    click.option(
        "--columns",
        multiple=True,
        metavar="SPEC",
        help='How to read a table: source=Donor,target=Party,relation="gave to",start=Date.',
    ),
    click.option("--encoding", metavar="NAME", help="Of files that are not Unicode, such as gbk."),
)

_COMMON = options(
    click.option(
        "--graph",
        "graphs",
        multiple=True,
        metavar="GRAPH",
        help="demo, dbpedia, wikidata, a profile, a URL, a file or a folder. Repeat for a union.",
    ),
    click.option("--config", metavar="FILE", help="Settings; see config.example.toml."),
    click.option("--lang", metavar="TAG", help="Language of names, such as de."),
    as_stored_option,
    table_options,
    click.option("--no-cache", is_flag=True, help="Neither read nor write the cache."),
    click.option(
        "--timeout",
        type=click.FloatRange(min=0, min_open=True),
        metavar="SECONDS",
        help="Budget for the whole command. Default: 120 on an endpoint, none on files.",
    ),
    click.option("--evidence", is_flag=True, help="Also show where each fact is stored."),
    click.option("--format", "form", type=_Format(writing.FORMATS), help="Default: text."),
    click.option("-o", "--output", metavar="FILE", help="Write here; the extension is the format."),
)

edge_options = options(
    click.option(
        "--ignore", multiple=True, metavar="P", help="Leave out a predicate or namespace (dbp:)."
    ),
    click.option("--allow", multiple=True, metavar="P", help="Use only these predicates."),
    click.option(
        "--follow", multiple=True, metavar="P", help="Also use one that is ignored by default."
    ),
    click.option(
        "--during",
        metavar="PERIOD",
        callback=_period,
        help="Use only facts that held then, and undated ones: 2010..2015, 2010-05.., ..1999.",
    ),
    click.option("--dated-only", is_flag=True, help="Leave out facts that have no date."),
)

concurrent_option = click.option(
    "--concurrent", is_flag=True, help="Keep only paths whose facts could have held at one time."
)


@dataclass
class Call:
    """One use of a command, with the values of the shared options."""

    graphs: tuple[str, ...]
    config: str | None
    lang: str | None
    no_cache: bool
    timeout: float | None
    form: str | None
    output: str | None
    as_stored: bool = False
    columns: tuple[str, ...] = ()
    encoding: str | None = None
    evidence: bool = False
    ignore: tuple[str, ...] = ()
    allow: tuple[str, ...] = ()
    follow: tuple[str, ...] = ()
    during: str | None = None
    dated_only: bool = False
    _started: float = field(default_factory=time.monotonic)
    _cancel: threading.Event = field(default_factory=threading.Event)
    _on_progress: Callable[[Progress], None] | None = None

    def __post_init__(self) -> None:
        if self.output == "-":
            self.output = None

    @property
    def format(self) -> str:
        return self.form or (writing.format_of(self.output) if self.output else "text")

    @property
    def wants_details(self) -> bool:
        return self.format in writing.DETAILED_FORMATS

    @property
    def options(self) -> Options:
        """For one question, with what is left of the command's budget."""
        left = self.timeout and max(1e-3, self.timeout - (time.monotonic() - self._started))
        return Options(
            timeout=left,
            cancel=self._cancel,
            on_progress=self._on_progress,
            ignore=self.ignore,
            allow=self.allow,
            follow=self.follow,
            during=self.during,
            dated_only=self.dated_only,
        )

    def ask(self, question: Callable[[Graph], Answer]) -> int:
        """Open the graph, ask, print, and give the exit status."""
        with self.opened() as graph:
            answer = question(graph)
        return self.deliver(answer)

    @contextmanager
    def opened(self) -> Iterator[Graph]:
        self._check()
        config = load_config(self.config)
        self.protect_sources(config)
        before_asking = time.monotonic()
        config = with_contact(self.graphs or config.graphs, config, self.config)
        self._started += time.monotonic() - before_asking
        self.timeout = self.timeout or config.timeout
        # Starting Python is part of the command, but must not eat a small budget.
        self._started -= min(time.process_time(), (self.timeout or 0) / 10)
        with _cancelling_on_interrupt(self._cancel), progress_line() as self._on_progress:
            graph = open_graph(
                self.graphs,
                config=config,
                lang=self.lang,
                cache=not self.no_cache,
                as_stored=self.as_stored or None,
                columns=self.columns or None,
                encoding=self.encoding,
                timeout=self.timeout,
                cancel=self._cancel,
                on_progress=self._on_progress,
            )
            with graph:
                yield graph

    def read_text(self, name: str, option: str) -> str:
        """The text of the file given to `option`, or of standard input for "-"."""
        self.protect(name, f"the file of {option}")
        try:
            raw = sys.stdin.buffer.read() if name == "-" else user_path(name).read_bytes()
            return raw.decode(marked_encoding(raw) or "utf-8")
        except OSError as error:
            raise FileError(
                f"Cannot read {name}: {error.strerror}. "
                f"{option} takes a file, or - for standard input."
            ) from error
        except UnicodeError as error:
            raise FileError(f"{name} is not UTF-8 text. Save it again as UTF-8.") from error

    def protect(self, file: str | os.PathLike[str] | None, what: str) -> None:
        """Refuse to write the answer over a file that the command reads."""
        with suppress(OSError):
            target = user_path(self.output or "")
            if file and target.is_file() and target.samefile(user_path(file)):
                raise FileError(f"{self.output} is {what}. Choose another name for -o.")

    def deliver(self, answer: Answer) -> int:
        painter = _painter() if self.format == "png" else None
        pieces = writing.rendered(
            answer, self.format, painter=painter, voice=flags, evidence=self.evidence
        )
        if self.output:
            writing.write_atomically(self.output, pieces)
        else:
            print_bytes(pieces)
        shown_already = self.format == "text" and not self.output and sys.stdout.isatty()
        told = answer.completeness.worded(flags)
        if not shown_already:
            for gap in told.gaps:
                say(f"Partial answer: {gap.message}")
        for note in told.notes:
            say(f"Note: {note}")
        return 0 if answer.complete else PARTIAL

    def _check(self) -> None:
        """Refuse before the work what would fail after it."""
        if self.timeout is not None and math.isnan(self.timeout):
            raise UsageError("--timeout must be a number of seconds.")
        if self.format == "png":
            if not self.output and sys.stdout.isatty():
                raise UsageError("A PNG cannot be shown in a terminal. Add -o FILE.png.")
            _painter()
        if self.format == "xlsx" and not self.output and sys.stdout.isatty():
            raise UsageError("A workbook cannot be shown in a terminal. Add -o FILE.xlsx.")
        if not self.output:
            return
        target = user_path(self.output)
        if os.path.isdir(target) or not os.path.isdir(target.parent):
            raise FileError(f"Cannot write {self.output}: name a file in a folder that exists.")

    def protect_sources(self, config: Config) -> None:
        self.protect(config_file(self.config), "the settings file")
        for graph in self.graphs or config.graphs:
            profile = profile_of(graph, config)
            self.protect(profile.ontology, "the ontology")
            for file in (file for path in profile.files for file in files_in(Path(path))):
                self.protect(file, "the graph itself")


def command(function: Callable[..., int]) -> click.Command:
    """Make `function(call, **its_own_options) -> exit status` a command with the shared options."""

    @functools.wraps(function)
    def invoke(**values: Any) -> int:
        shared = {f.name: values.pop(f.name) for f in fields(Call) if f.name in values}
        return function(Call(**shared), **values)

    own = getattr(function, "__click_params__", [])
    vars(invoke)["__click_params__"] = []
    _COMMON(invoke)
    vars(invoke)["__click_params__"] += own  # click lists them in reverse: the command's own first
    return click.command()(invoke)


def print_bytes(pieces: Iterable[bytes]) -> None:
    try:
        sys.stdout.buffer.writelines(pieces)
        sys.stdout.buffer.flush()
    except OSError as error:
        # Python would try the same write again on its way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):  # `| head` has seen enough.
            raise FileError(f"Cannot write the answer: {error.strerror}.") from error


@contextmanager
def _cancelling_on_interrupt(cancel: threading.Event) -> Iterator[None]:
    """Tell worker threads first, or unwinding would wait for them."""

    def interrupt(*_: object) -> None:
        cancel.set()
        raise KeyboardInterrupt

    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)


def _painter() -> writing.Painter:
    try:
        from recap.gui.picture import png_bytes
    except (ImportError, OSError) as error:
        raise UsageError(
            f"A PNG needs Qt, which cannot load here ({error}). Write an .svg file instead."
        ) from error
    return png_bytes
