"""From files to the arrays of one graph."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path

from recap.config import Config
from recap.errors import FileError
from recap.model.text import counted, listed, printable
from recap.run import Run
from recap.sources.collector import Collector
from recap.sources.decoding import as_utf8
from recap.sources.fact_table.records import Place
from recap.sources.files.documents import Document
from recap.sources.files.edge_tables import EdgeTableReader
from recap.sources.files.nested import NestedReader
from recap.sources.files.packing import pack
from recap.sources.files.sniffing import EXTENSIONS, FORMATS, Syntax, encoding_of, syntax_of
from recap.sources.files.statements import read_lines
from recap.sources.files.storage import Bundle
from recap.sources.shapes.pipeline import read_shapes
from recap.vocabulary import Vocabulary

_MEMBERS_SHOWN = 5


@dataclass
class _Findings:
    prefixes: dict[str, str] = field(default_factory=dict)
    skipped: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    places: list[Place] = field(default_factory=list)


def load(paths: Sequence[Path], run: Run, config: Config, vocabulary: Vocabulary) -> Bundle:
    collector, findings = Collector(), _Findings()
    try:
        for path in paths:
            documents = _graphs_in(Document(path, run, config.files), findings)
            if not sum(_read(document, collector, findings, vocabulary) for document in documents):
                raise FileError(f"{path} holds no triples. Give {FORMATS}.")
        run.report("Indexing")
        reading = run.part(optional=True)
        folded = read_shapes(collector, vocabulary, reading, as_stored=config.as_stored)
        del collector
        findings.skipped += [gap.message for gap in reading.completeness.gaps]
        findings.notes += reading.completeness.notes
        findings.places = folded.places
        arrays = pack(folded, run)
    except MemoryError:
        raise FileError(
            f"{listed([str(path) for path in paths])} does not fit in memory. "
            "Use a part of it, or serve it from a SPARQL endpoint."
        ) from None
    return Bundle(arrays, asdict(findings))


def _graphs_in(file: Document, findings: _Findings) -> list[Document]:
    """Archives come with a README or a licence, so there the extensions do count."""
    members = file.members()
    graphs = [member for member in members if member.extension in EXTENSIONS] or members
    if others := [
        printable(m.member)
        for m in members
        if graphs is not members and m.extension not in EXTENSIONS
    ]:
        more = ", …" if len(others) > _MEMBERS_SHOWN else ""
        findings.notes.append(
            f"Passed over {counted(len(others), 'file')} in {file.name} with no graph extension: "
            f"{', '.join(others[:_MEMBERS_SHOWN])}{more}."
        )
    return graphs


def _read(
    document: Document, collector: Collector, findings: _Findings, vocabulary: Vocabulary
) -> int:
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

    collector.start_document(document.short_name)
    if syntax is Syntax.TABLE:
        return _read_with(EdgeTableReader(document, vocabulary), collector, findings)
    if syntax is Syntax.TURTLE_OR_LINES:
        # DBpedia names its N-Triples dumps .ttl, and they have their bad lines like any other.
        with suppress(FileError):
            return _read_with(NestedReader(document, Syntax.TURTLE, text), collector, findings)
        collector.restart_document()
    elif syntax is not Syntax.LINES:
        return _read_with(NestedReader(document, syntax, text), collector, findings)
    findings.skipped += read_lines(document, text(), collector).conclude(collector.count)
    return collector.count


def _read_with(
    reader: EdgeTableReader | NestedReader, collector: Collector, findings: _Findings
) -> int:
    kept = reader.read(collector)
    findings.skipped += reader.skipped.conclude(kept)
    findings.notes += reader.notes
    findings.prefixes = reader.prefixes | findings.prefixes
    return kept
