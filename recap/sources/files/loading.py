"""From files to the arrays of one graph."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from recap.config import Config
from recap.errors import FileError
from recap.model.answer import Cause
from recap.model.text import counted, listed
from recap.run import Run
from recap.sources.collector import Collector
from recap.sources.column_choices import TableOptions
from recap.sources.decoding import as_utf8
from recap.sources.files.contents import contents_of
from recap.sources.files.documents import Document
from recap.sources.files.findings import Findings
from recap.sources.files.formats.intake import Intake
from recap.sources.files.formats.recognising import recognise
from recap.sources.files.memory import InMemory
from recap.sources.files.nested import NestedReader
from recap.sources.files.packing import pack
from recap.sources.files.sniffing import FORMATS, Syntax, encoding_of, syntax_of
from recap.sources.files.statements import read_lines
from recap.sources.files.storage import Bundle
from recap.sources.files.tables.name_lists import name_list
from recap.sources.files.tables.together import Tables
from recap.sources.property_graph import PropertyGraph, iris
from recap.sources.reports import DocumentReport
from recap.sources.shapes.pipeline import read_shapes
from recap.vocabulary import Vocabulary

_NAMES_SHOWN = 5


def load(
    paths: Sequence[Path | InMemory],
    run: Run,
    config: Config,
    vocabulary: Vocabulary,
    options: TableOptions,
) -> Bundle:
    names = listed([str(path) for path in paths])
    try:
        loading = Loading(run, config, vocabulary, options)
        for path in paths:
            if isinstance(path, InMemory):
                loading.formats.take_object(path)
            else:
                loading.read_path(path)
        return loading.finish(names)
    except MemoryError:
        raise FileError(
            f"{names} does not fit in memory. Use a part of it, or serve it from a SPARQL endpoint."
        ) from None


class Loading:
    """One graph while its documents are read. Gaps and notes for every answer go on `told`."""

    def __init__(
        self, run: Run, config: Config, vocabulary: Vocabulary, options: TableOptions
    ) -> None:
        self.collector = Collector()
        self.graph = PropertyGraph(self.collector, vocabulary)
        self.tables = Tables(options, run)
        self.formats = Intake(self, vocabulary, run)
        self.told = run.part(optional=True)
        self.prefixes: dict[str, str] = {}
        self.reports: list[DocumentReport] = []
        """Of the documents that are no part of `graph`."""
        self._run, self._config, self._vocabulary = run, config, vocabulary
        self._encoding, self._has_choices = options.encoding, bool(options.choices)

    def read_path(self, path: Path) -> None:
        """A file, an archive or a folder."""
        contents = contents_of(path, self._run, self._config.files)
        found = [self.read(each, gathered=contents.gathered) for each in contents.graphs]
        for document in contents.perhaps:
            try:
                head = next(document.chunks(), b"")
                _ = recognise(document, head) or syntax_of(document, head)
            except FileError:
                contents.passed_over.append((document, "no graph in it"))
            else:
                found.append(self.read(document, gathered=True))
        for document, reason in contents.passed_over:
            self.reports.append(DocumentReport(document.short_name, unread=[reason] * bool(reason)))
        if not any(found):
            raise FileError(f"{path} holds no triples. Give {FORMATS}.")

    def read(self, document: Document, *, gathered: bool = False) -> bool:
        """Say whether it holds anything. A `gathered` one was found beside others."""
        head = next(document.chunks(), b"")
        if not head:
            return False
        if self.formats.take(document, head, gathered=gathered):
            return True
        if names := name_list(document, head):
            self.tables.add(names)
            return True
        syntax = syntax_of(document, head)
        if syntax is Syntax.TABLE:
            return self.tables.add_document(document, head, optional=gathered)
        self.collector.start_document(document.short_name)
        triples = self._read_triples(
            document, syntax, encoding_of(document, head) or self._encoding
        )
        form = Syntax.TURTLE if syntax is Syntax.TURTLE_OR_LINES else syntax
        self.reports.append(DocumentReport(document.short_name, format=form.value, triples=triples))
        return triples > 0

    def finish(self, name: str) -> Bundle:
        """`name` is what messages call the whole. This uses the loading up."""
        self.formats.finish()
        has_triples = any(report.triples for report in self.reports)
        self.tables.read(self.graph, self._vocabulary, beside_triples=has_triples)
        if self._has_choices and self.graph.parts and not self.tables.sheets:
            self.told.note(f"{name} has no table, so the columns that were given are not used.")
        self.reports += self.tables.passed_over
        for gap in self.tables.gaps:
            self.told.gap(Cause.SKIPPED, *gap)
        del self.tables
        if self.graph.parts:
            self._finish_graph()
        if not any(report.triples or report.links or report.entities for report in self.reports):
            raise FileError(f"{name} holds no triples. Give {FORMATS}.")
        self._note_passed_over()
        meant = self.graph.meant
        del self.graph
        self._run.report("Indexing")
        as_stored = self._config.as_stored
        folded = read_shapes(self.collector, self._vocabulary, self.told, as_stored=as_stored)
        del self.collector
        findings = Findings(
            self.prefixes, self.told.completeness, folded.places, self.reports, meant
        )
        return Bundle(pack(folded, self._run), findings.stored())

    def _finish_graph(self) -> None:
        for part in self.graph.parts:
            self._lose(part.skipped.conclude(part.kept))
        self.graph.finish(self._run)
        self.prefixes = iris.PREFIXES | self.prefixes
        for part in self.graph.parts:
            for note in part.notes:
                self.told.note(*note)
            if part.report.unread:
                self.told.note(f"Left unread in {part.name}: {listed(part.report.unread)}.")
            self.reports.append(part.report)
        if self.graph.meant:
            self.told.note("Ids such as Q42 and P26 were taken to be those of Wikidata.")

    def _note_passed_over(self) -> None:
        by_reason = defaultdict(list)
        for report in self.reports:
            if report.unread and not report.format:
                by_reason[report.unread[0]].append(report.title)
        for reason, names in by_reason.items():
            if len(names) > _NAMES_SHOWN:
                names[_NAMES_SHOWN:] = [counted(len(names) - _NAMES_SHOWN, "other")]
            self.told.note(f"Passed over {listed(names)}: {reason}.")

    def _read_triples(self, document: Document, syntax: Syntax, encoding: str) -> int:
        collector = self.collector

        def text() -> Iterator[bytes]:
            try:
                yield from as_utf8(document.chunks(), encoding or None)
            except UnicodeError as error:
                problem = f"it starts as {encoding} text but does not go on so"
                raise document.error(problem, "Save it again as UTF-8.") from error

        if syntax is Syntax.TURTLE_OR_LINES:
            # DBpedia names its N-Triples dumps .ttl, and they have their bad lines like any other.
            with suppress(FileError):
                return self._read_nested(NestedReader(document, Syntax.TURTLE, text))
            collector.restart_document()
        elif syntax is not Syntax.LINES:
            return self._read_nested(NestedReader(document, syntax, text))
        self._lose(read_lines(document, text(), collector).conclude(collector.count))
        return collector.count

    def _read_nested(self, reader: NestedReader) -> int:
        kept = reader.read(self.collector)
        self._lose(reader.skipped.conclude(kept))
        for note in reader.notes:
            self.told.note(note)
        self.prefixes = reader.prefixes | self.prefixes
        return kept

    def _lose(self, messages: Sequence[str]) -> None:
        for message in messages:
            self.told.gap(Cause.SKIPPED, message)
