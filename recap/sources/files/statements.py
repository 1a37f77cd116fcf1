"""N-Triples and N-Quads, where one bad line need not spoil the others."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from operator import attrgetter

import pyoxigraph as ox

from recap.sources.files.collector import Collector
from recap.sources.files.documents import Document
from recap.sources.files.skipped import Skipped
from recap.sources.limits import check_nesting

BASE = "https://recap.example/file/"
"""For relative IRIs. The file's own address would give its place away, and change with it."""

_GROUP = 64
_LONGEST_PAUSE = 16
_POSITION = re.compile(r"^Parser error (at|between) [^:]*: | \(line \d+\)$")
triple_of = attrgetter("triple")


def read_lines(document: Document, text: Iterable[bytes], collector: Collector) -> Skipped:
    skipped = Skipped(document, "line", "Correct or remove those lines.")
    line = 1
    misses = pause = 0
    for block in document.whole_lines(text):
        if b"<<(" in block:
            depth = max(statement.count(b"<<(") for statement in block.split(b"\n"))
            check_nesting(document.name, depth, document.limits)
        before = collector.count
        if not pause and collector.add_if_canonical(block):
            misses = 0
            line += collector.count - before
            continue
        # Where the short cut keeps failing, as it does on quads, it is tried less and less.
        misses += not pause
        pause = pause - 1 if pause else min(misses - 1, _LONGEST_PAUSE)
        try:
            collector.add(map(triple_of, ox.parse(block, ox.RdfFormat.N_QUADS)))
        except (SyntaxError, MemoryError):
            triples, problems = sift(block.split(b"\n"), _parse_line)
            collector.add(triples)
            for place, problem in problems:
                skipped.add(line + place, problem)
            skipped.give_up_if_hopeless(collector.count)
        line += block.count(b"\n")
    return skipped


def parse_strictly(lines: bytes) -> list[ox.Triple]:
    return list(map(triple_of, ox.parse(lines, ox.RdfFormat.N_QUADS)))


def sift(
    lines: Sequence[bytes], parse: Callable[[bytes], list[ox.Triple]] = parse_strictly
) -> tuple[list[ox.Triple], list[tuple[int, str]]]:
    """(the triples of the good lines, the index and the problem of each bad one)."""
    triples: list[ox.Triple] = []
    problems = []
    for start in range(0, len(lines), _GROUP):
        group = lines[start : start + _GROUP]
        with suppress(SyntaxError, MemoryError):
            triples += parse_strictly(b"\n".join(group))
            continue
        for place, line in enumerate(group, start):
            try:
                triples += parse(line)
            except (SyntaxError, MemoryError) as error:
                problems.append((place, problem_of(error)))
    return triples, problems


def problem_of(error: Exception) -> str:
    """A parser's complaint, without the position that it puts in."""
    if isinstance(error, MemoryError):
        return "a single value is longer than 16 MB"
    message = _POSITION.sub("", error.msg if isinstance(error, SyntaxError) else str(error))
    if "UTF-8" in message.upper():
        return "the text is not UTF-8, which RDF files must be saved in"
    return message.rstrip(".") if len(message) < 200 else message[:200] + "…"


def _parse_line(line: bytes) -> list[ox.Triple]:
    try:
        return parse_strictly(line)
    except SyntaxError:
        # Relative IRIs, and the mark in the middle of joined files, leave no doubt what is meant.
        with suppress(SyntaxError):
            line = line.removeprefix(b"\xef\xbb\xbf").rstrip(b"\x1a")
            loose = map(triple_of, ox.parse(line, ox.RdfFormat.N_QUADS, lenient=True))
            text = ox.serialize(loose, format=ox.RdfFormat.N_TRIPLES)
            return list(map(triple_of, ox.parse(text, ox.RdfFormat.TURTLE, base_iri=BASE)))
        raise
