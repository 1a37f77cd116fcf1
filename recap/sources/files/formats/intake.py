"""Taking documents and objects to their readers, and what those read into one graph."""

import importlib
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from recap.model.answer import Cause
from recap.model.text import listed
from recap.run import Run
from recap.sources.files import memory
from recap.sources.files.documents import Document
from recap.sources.files.formats.elements import Elements
from recap.sources.files.formats.known import Format, Yield
from recap.sources.files.formats.recognising import recognise
from recap.sources.files.formats.stating import Stating
from recap.sources.files.formats.unread import Unread
from recap.sources.files.skipped import Skipped
from recap.sources.files.tables.sheets import Frame
from recap.sources.reports import DocumentReport
from recap.vocabulary import Vocabulary

if TYPE_CHECKING:
    from recap.sources.files.loading import Loading


class Intake:
    def __init__(self, loading: "Loading", vocabulary: Vocabulary, run: Run) -> None:
        self.vocabulary = vocabulary
        self._loading, self._run = loading, run
        self._waiting: dict[Format, list[Document]] = defaultdict(list)
        self._report = DocumentReport("")
        """Of the document whose triples are being stated."""
        self._format = ""
        self._gathered: set[str] = set()

    def take(self, document: Document, head: bytes, *, gathered: bool) -> bool:
        """False if it is in none of these formats. A `gathered` one was found beside others."""
        if (form := recognise(document, head)) is None:
            return False
        if gathered:
            self._gathered.add(document.name)
        if isinstance(form, Unread):
            self.refuse(document, f"{form.name}, which RECAP does not read", form.remedy)
        elif form.value.yields is Yield.TRIPLES:
            self._waiting[form].append(document)
        elif form.value.yields is Yield.COLUMNS:
            self._frame(
                document.name, document.short_name, form.value.title, _reader(form)(document)
            )
        else:
            with self._elements(form.value.title, document.name, document.short_name) as elements:
                _reader(form)(document, elements)
        return True

    def take_object(self, named: memory.InMemory) -> None:
        name, kind = str(named), named.kind
        if kind == memory.NETWORKX and named.value.graph.keys() >= {"complete", "warnings"}:
            self._format = kind  # It is what `to_networkx` made.
            with self.stating(named) as stating:
                reader = _module("exported").Reader(stating)
                _module("networkx_graphs").read(named.value, reader)
                reader.finish()
        elif kind == memory.NETWORKX:
            with self._elements(kind, name, name) as elements:
                _module("networkx_graphs").read(named.value, elements)
        elif kind == memory.RDFLIB:
            reader, collector = _module("rdflib_graphs"), self._loading.collector
            collector.start_document(name)
            self.lost(reader.read(named.value, name, collector, self._run), collector.count)
            self.prefixes(reader.prefixes_of(named.value))
            self._loading.reports.append(DocumentReport(name, format=kind, triples=collector.count))
        else:
            reader = _module("columnar")
            columns = (reader.of_pandas if kind == memory.PANDAS else reader.of_polars)(named.value)
            self._frame(name, name, kind, columns)

    def finish(self) -> None:
        for form, documents in self._waiting.items():
            self._format = form.value.title
            _reader(form)(documents, self)
        del self._loading  # Or the two would keep each other in memory.

    @contextmanager
    def stating(self, document: Document | str, sheet: str = "") -> Iterator[Stating]:
        """For a reader of triples. `sheet` is the list in which the rows of its facts count."""
        collector = self._loading.collector
        name = str(document) if isinstance(document, str) else document.short_name
        collector.start_document(name)
        self._report = report = DocumentReport(name, format=self._format)
        yield (stating := Stating(collector, sheet))
        stating.flush()
        report.triples = stating.count
        self._loading.reports.append(report)

    def refuse(self, document: Document, what: str, remedy: str) -> None:
        """In a folder or an archive, it is only passed over."""
        if document.name not in self._gathered:
            raise document.error(f"this is {what}", remedy)
        self._loading.reports.append(DocumentReport(document.short_name, unread=[what]))

    def note(self, text: str) -> None:
        self._loading.told.note(text)

    def lost(self, skipped: Skipped, kept: int) -> None:
        """What could not be read, which makes every answer partial."""
        for message in skipped.conclude(kept):
            self._loading.told.gap(Cause.SKIPPED, message)

    def left_out(self, what: list[str]) -> None:
        """What the file itself does not assert, such as "12 objects marked as revoked"."""
        self._report.unread += what
        if what and sum(map(len, self._waiting.values())) == 1:
            self.note(f"Left out of {self._report.document}: {listed(what)}.")

    def prefixes(self, declared: Mapping[str, str]) -> None:
        self._loading.prefixes = {**declared, **self._loading.prefixes}

    @contextmanager
    def _elements(self, form: str, name: str, short_name: str) -> Iterator[Elements]:
        yield (elements := Elements(self._loading.graph.part(form, name, short_name), self._run))
        elements.finish()

    def _frame(self, name: str, short_name: str, form: str, columns: Any) -> None:
        self._loading.tables.add(Frame(name, short_name, form, columns))


def _module(name: str) -> Any:
    return importlib.import_module(f"{__package__}.{name}")


def _reader(form: Format) -> Any:
    return getattr(_module(form.value.module), form.value.function)
