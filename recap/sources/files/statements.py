"""N-Triples and N-Quads, where one bad line need not spoil the others."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress

import pyoxigraph as ox

from recap.sources.collector import Collector
from recap.sources.files.documents import Document
from recap.sources.files.skipped import Skipped
from recap.sources.limits import check_nesting

BASE = "https://recap.example/file/"
"""For relative IRIs. The file's own address would give its place away, and change with it."""

_GROUP = 64
_LONGEST_PAUSE = 16
_STRING = re.compile(rb'"(?:[^"\\]|\\.)*+"')
_IN_A_GRAPH = re.compile(rb"(.*)\s(<[^<>]*>|_:\S+)\s*\.\s*")
_POSITION = re.compile(r"^Parser error (at|between) [^:]*: | \(line \d+\)$")


def read_lines(document: Document, text: Iterable[bytes], collector: Collector) -> Skipped:
    skipped = Skipped(document, "line", "Correct or remove those lines.")
    line = 1
    misses = pause = 0
    for block in document.whole_lines(text):
        if b"<<" in block:
            depth = max(
                _STRING.sub(b"", statement).count(b"<<") for statement in block.split(b"\n")
            )
            check_nesting(document.name, depth, document.limits)
        before = collector.count
        if not pause and collector.add_if_canonical(block):
            misses = 0
            line += collector.count - before
            continue
        # Where the short cut keeps failing, it is tried less and less.
        misses += not pause
        pause = pause - 1 if pause else min(misses - 1, _LONGEST_PAUSE)
        try:
            collector.add(_parse_block(block))
        except (SyntaxError, MemoryError):
            triples, problems = sift(block.split(b"\n"), _parse_line)
            collector.add(triples)
            for place, problem in problems:
                skipped.add(line + place, problem)
            skipped.give_up_if_hopeless(collector.count)
        line += block.count(b"\n")
    return skipped


def parse_strictly(lines: bytes) -> list[ox.Quad]:
    return list(ox.parse(lines, ox.RdfFormat.N_QUADS))


def sift(
    lines: Sequence[bytes], parse: Callable[[bytes], list[ox.Quad]] = parse_strictly
) -> tuple[list[ox.Quad], list[tuple[int, str]]]:
    """(the triples of the good lines, the index and the problem of each bad one)."""
    triples: list[ox.Quad] = []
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


def _parse_block(block: bytes) -> list[ox.Quad]:
    try:
        return parse_strictly(block)
    except SyntaxError:
        # `<< s p o >>` is how RDF-star quoted a triple before RDF 1.2, and is still Turtle.
        lines = block.split(b"\n")
        if not (starred := b"\n".join(line for line in lines if b"<<" in line)):
            raise
        plain = parse_strictly(b"\n".join(line for line in lines if b"<<" not in line))
        return plain + list(ox.parse(starred, ox.RdfFormat.TURTLE))


def _parse_line(line: bytes) -> list[ox.Quad]:
    try:
        return _parse_block(line)
    except SyntaxError:
        if b"<<" in line and (quad := _IN_A_GRAPH.fullmatch(line)):
            with suppress(SyntaxError):
                return list(ox.parse(b"%b { %b }" % (quad[2], quad[1]), ox.RdfFormat.TRIG))
        # Relative IRIs, and the mark in the middle of joined files, leave no doubt what is meant.
        with suppress(SyntaxError):
            line = line.removeprefix(b"\xef\xbb\xbf").rstrip(b"\x1a")
            loose = ox.parse(line, ox.RdfFormat.N_QUADS, lenient=True)
            text = ox.serialize(loose, format=ox.RdfFormat.TRIG)
            return list(ox.parse(text, ox.RdfFormat.TRIG, base_iri=BASE))
        return parse_strictly(line)
