"""Turtle, TriG, RDF/XML and JSON-LD: a syntax error ends the reading, an illegal IRI does not."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import IO, cast

import pyoxigraph as ox

from recap.errors import FileError
from recap.model.text import listed
from recap.sources.collector import Collector
from recap.sources.files.documents import Document
from recap.sources.files.guards import guard_json, guard_turtle, guard_xml
from recap.sources.files.skipped import Skipped
from recap.sources.files.sniffing import Syntax
from recap.sources.files.statements import BASE, problem_of, sift

_BATCH = 5_000
_FORMATS = {
    Syntax.TURTLE: (ox.RdfFormat.TRIG, guard_turtle),
    Syntax.XML: (ox.RdfFormat.RDF_XML, guard_xml),
    Syntax.JSON: (ox.RdfFormat.JSON_LD, guard_json),
}
_ABOUT_A_TERM = re.compile(r"Invalid IRI|invalid IRI|Invalid character|Invalid IP|subtag|language")
_KEYS_SHOWN = 5


class NestedReader:
    """`text` gives the document as UTF-8, from its start each time."""

    def __init__(
        self, document: Document, syntax: Syntax, text: Callable[[], Iterable[bytes]]
    ) -> None:
        self.prefixes: dict[str, str] = {}
        self.skipped = Skipped(document, "triple", "Correct those IRIs or values.")
        self._document = document
        self._syntax = syntax
        self._format, guard = _FORMATS[syntax]
        self._text: Callable[[], Iterator[bytes]] = lambda: guard(document, text())
        self._undefined_keys: dict[str, None] = {}

    @property
    def notes(self) -> list[str]:
        if not self._undefined_keys:
            return []
        keys = [repr(key[:40]) for key in islice(self._undefined_keys, _KEYS_SHOWN)]
        if len(self._undefined_keys) > _KEYS_SHOWN:
            keys.append("others")
        return [
            f"Keys with no meaning in the @context of {self._document.name} "
            f"were passed over: {listed(keys)}."
        ]

    def read(self, collector: Collector) -> int:
        """Collect the triples, and say how many they were."""
        # The strict JSON-LD parser would drop illegal IRIs without a word.
        if self._syntax is Syntax.JSON or not self._read_strictly(collector):
            collector.restart_document()
            self._read_leniently(collector)
        return collector.count

    def _read_strictly(self, collector: Collector) -> bool:
        """False if it takes a second reading, to skip an illegal term or to find the line."""
        quads = self._quads(self._text(), lenient=False)
        try:
            while collector.add(islice(quads, _BATCH)):
                pass
        except SyntaxError as error:
            one_term = error.lineno == error.end_lineno and _ABOUT_A_TERM.search(error.msg)
            if error.lineno and not one_term:
                raise self._broken(error, error.lineno) from error
            return False
        except MemoryError:
            return False
        return True

    def _read_leniently(self, collector: Collector) -> None:
        line = 0

        def line_by_line() -> Iterator[bytes]:
            nonlocal line
            ended = True
            for chunk in self._text():
                for piece in chunk.splitlines(keepends=True):
                    line += ended
                    ended = piece.endswith(b"\n")
                    yield piece

        # The JSON-LD parser reads ahead, so the line it has reached says nothing.
        text = self._text() if self._syntax is Syntax.JSON else line_by_line()
        quads = self._quads(text, lenient=True)
        try:
            while batch := [(quad, line) for quad in islice(quads, _BATCH)]:
                self._document.run.check()
                self._take(batch, collector)
        except (SyntaxError, MemoryError) as error:
            raise self._broken(error, line or getattr(error, "lineno", None)) from error

    def _take(self, batch: list[tuple[ox.Quad, int]], collector: Collector) -> None:
        if self._syntax is Syntax.JSON:
            batch = [entry for entry in batch if self._is_defined(entry[0].predicate.value)]
        statements = [f"{triple} .".encode() for triple, _ in batch]
        triples, problems = sift(statements)
        collector.add(triples)
        for place, problem in problems:
            triple, line = batch[place]
            if self._syntax is Syntax.TURTLE and (breaks := statements[place].count(b"\n")):
                # What follows was taken for part of the IRI, so more than one triple is lost.
                raise self._document.error("an IRI is not closed", "Add its '>'.", line - breaks)
            self.skipped.add(line, f"{problem} in {str(triple)[:200]}")
        self.skipped.give_up_if_hopeless(collector.count)

    def _is_defined(self, key: str) -> bool:
        if ":" not in key:
            self._undefined_keys[key] = None
        return ":" in key

    def _quads(self, text: Iterable[bytes], lenient: bool) -> Iterator[ox.Quad]:
        file = cast(IO[bytes], _File(text))
        parser = ox.parse(file, self._format, base_iri=BASE, lenient=lenient)

        def note_prefixes() -> Iterator[ox.Quad]:
            self.prefixes |= parser.prefixes
            yield from ()

        # XML forgets its prefixes at the end, and Turtle may declare more on the way.
        return chain(islice(parser, 1), note_prefixes(), parser, note_prefixes())

    def _broken(self, error: Exception, line: int | None) -> FileError:
        if "remote context" in str(error).lower() or "LoadDocumentCallback" in str(error):
            return self._document.error(
                "its @context is in another document, and RECAP reads nothing but the file",
                "Paste the context into the file.",
            )
        problem = problem_of(error)
        if problem == "Unexpected end":  # The parser stands just past the last line.
            problem = "it ends in the middle of a statement"
            line = max(1, getattr(error, "lineno", 1) - 1)
        return self._document.error(
            problem, f"Correct the {self._syntax}, or export it again.", line
        )


class _File:
    """Chunks as the file that the parser wants. A read never goes past the end of a chunk."""

    def __init__(self, chunks: Iterable[bytes]) -> None:
        self._chunks = filter(None, chunks)
        self._chunk = b""
        self._position = 0

    def read(self, size: int) -> bytes:
        if self._position >= len(self._chunk):
            self._chunk, self._position = next(self._chunks, b""), 0
        start = self._position
        self._position += size
        return self._chunk[start : self._position]
