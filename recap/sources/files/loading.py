"""From files to the arrays of one graph."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path

from recap.config import FileSettings
from recap.errors import FileError
from recap.model.text import counted, listed, printable
from recap.run import Run
from recap.sources.decoding import as_utf8
from recap.sources.files.collector import Collector
from recap.sources.files.documents import Document
from recap.sources.files.edge_tables import EdgeTableReader
from recap.sources.files.edges import Adjacencies
from recap.sources.files.nested import NestedReader
from recap.sources.files.sniffing import EXTENSIONS, FORMATS, Syntax, encoding_of, syntax_of
from recap.sources.files.statements import read_lines
from recap.sources.files.storage import Bundle
from recap.sources.files.table import TripleTable

_MEMBERS_SHOWN = 5


@dataclass
class _Facts:
    prefixes: dict[str, str] = field(default_factory=dict)
    skipped: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def load(paths: Sequence[Path], run: Run, limits: FileSettings) -> Bundle:
    collector, facts = Collector(), _Facts()
    try:
        for path in paths:
            documents = _graphs_in(Document(path, run, limits), facts)
            if not sum(_read(document, collector, facts) for document in documents):
                raise FileError(f"{path} holds no triples. Give {FORMATS}.")
        run.report("Indexing")
        arrays = collector.finish(run)
        run.check()
        arrays |= Adjacencies.pack(TripleTable(arrays))
    except MemoryError:
        raise FileError(
            f"{listed([str(path) for path in paths])} does not fit in memory. "
            "Use a part of it, or serve it from a SPARQL endpoint."
        ) from None
    return Bundle(arrays, asdict(facts))


def _graphs_in(file: Document, facts: _Facts) -> list[Document]:
    """Archives come with a README or a licence, so there the extensions do count."""
    members = file.members()
    graphs = [member for member in members if member.extension in EXTENSIONS] or members
    if others := [
        printable(m.member)
        for m in members
        if graphs is not members and m.extension not in EXTENSIONS
    ]:
        facts.notes.append(
            f"Passed over {counted(len(others), 'file')} in {file.name} with no graph extension: "
            f"{', '.join(others[:_MEMBERS_SHOWN])}{', …' * (len(others) > _MEMBERS_SHOWN)}."
        )
    return graphs


def _read(document: Document, collector: Collector, facts: _Facts) -> int:
    """Collect a document's triples, and say how many they were."""
    head = next(document.chunks(), b"")
    if not head:
        return 0
    syntax, encoding = syntax_of(document, head), encoding_of(document, head)

    def text() -> Iterator[bytes]:
        try:
            yield from as_utf8(document.chunks(), encoding)
        except UnicodeError as error:
            problem = f"it starts as {encoding} text but does not go on so"
            raise document.error(problem, "Save it again as UTF-8.") from error

    collector.start_document()
    if syntax is Syntax.TABLE:
        return _read_with(EdgeTableReader(document), collector, facts)
    if syntax is Syntax.TURTLE_OR_LINES:
        # DBpedia names its N-Triples dumps .ttl, and they have their bad lines like any other.
        with suppress(FileError):
            return _read_with(NestedReader(document, Syntax.TURTLE, text), collector, facts)
        collector.restart_document()
    elif syntax is not Syntax.LINES:
        return _read_with(NestedReader(document, syntax, text), collector, facts)
    facts.skipped += read_lines(document, text(), collector).conclude(collector.count)
    return collector.count


def _read_with(reader: EdgeTableReader | NestedReader, collector: Collector, facts: _Facts) -> int:
    kept = reader.read(collector)
    facts.skipped += reader.skipped.conclude(kept)
    facts.notes += reader.notes
    facts.prefixes = reader.prefixes | facts.prefixes
    return kept
