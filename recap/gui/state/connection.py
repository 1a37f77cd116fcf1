"""The chosen graphs, opened when they are first needed."""

import os
import re
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import reduce
from urllib.parse import urlsplit

from recap.api.graph import Graph, open_graph
from recap.config import Config
from recap.errors import StoppedError
from recap.gui.state.job import Job
from recap.sources.column_choices import TableOptions, as_mapping
from recap.sources.remembered import remembered

_RESERVED = re.compile(r"(^|\.)(example|invalid|example\.(com|net|org))$")


@dataclass(frozen=True)
class Setup:
    """What the command line said."""

    config: Config = field(default_factory=Config)
    lang: str | None = None
    cache: bool = True
    timeout: float | None = None
    config_file: str | None = None
    tables: Mapping[str, TableOptions] = field(default_factory=dict)
    """By graph. For the others, what was chosen when they were last opened holds."""

    def tables_of(self, graphs: Sequence[str]) -> TableOptions:
        own = (self.tables[g] if g in self.tables else remembered([g]) for g in graphs)
        return reduce(TableOptions.plus, own, TableOptions())


class Connection:
    """Shared by background jobs. An opening that failed or was cancelled is tried again."""

    def __init__(self, names: Sequence[str], setup: Setup) -> None:
        self.names = tuple(names)
        self.wanted = False
        """False for the source of reopened work, until the user asks it something."""
        self.setup = setup
        self.markers: dict[str, int] = {}
        """The colour and shape of each type, the same in every picture of these graphs."""
        self._graph: Graph | None = None
        self._opening = threading.Lock()
        self._counting = threading.Lock()
        self._users = 1

    @property
    def title(self) -> str:
        return title_of(self.names)

    @contextmanager
    def use(self, job: Job) -> Iterator[Graph]:
        """Blocks, so it is not for the UI thread."""
        with self._counting:
            self._users += 1
        try:
            yield self._opened(job)
        finally:
            self.release()

    def release(self) -> None:
        """The last user closes the graph."""
        with self._counting:
            self._users -= 1
            if self._users or self._graph is None:
                return
            graph, self._graph = self._graph, None
        threading.Thread(target=graph.close, name="recap-close").start()

    def _opened(self, job: Job) -> Graph:
        while not self._opening.acquire(timeout=0.05):
            if job.cancel.is_set():
                raise StoppedError("Cancelled while the graph was being opened.")
        try:
            tables = TableOptions() if self._graph else self.setup.tables_of(self.names)
            self._graph = self._graph or open_graph(
                self.names,
                config=self.setup.config,
                lang=self.setup.lang,
                cache=self.setup.cache,
                columns=list(map(as_mapping, tables.choices)),
                encoding=tables.encoding,
                cancel=job.cancel,
                on_progress=job.on_progress,
            )
            return self._graph
        finally:
            self._opening.release()


def is_web_address(text: str) -> bool:
    try:
        parts = urlsplit(text)
        return parts.scheme in ("http", "https") and bool(parts.hostname)
    except ValueError:
        return False


def has_page(iri: str) -> bool:
    """Not under a name that is reserved for examples, as those made for a table's entities are."""
    return is_web_address(iri) and not _RESERVED.search(urlsplit(iri).hostname or "")


def title_of(graphs: Sequence[str]) -> str:
    return " + ".join(map(short_name, graphs))


def short_name(graph: str) -> str:
    return urlsplit(graph).netloc if is_web_address(graph) else os.path.basename(graph) or graph
