"""A document's text, within the limits."""

from collections.abc import Iterator
from itertools import chain

from recap.sources.decoding import as_utf8
from recap.sources.files.documents import Document
from recap.sources.files.sniffing import encoding_of

LONGEST_VALUE = 1 << 24
MOST_PARTS = 250_000
"""Elements, lists and objects within one record, each of which takes far more than its bytes."""
TOO_LARGE = f"is longer than {LONGEST_VALUE >> 20} MB, or has over {MOST_PARTS:,} parts"


def utf8_of(document: Document) -> Iterator[bytes]:
    """With plain line ends. Bytes that claim to be UTF-8 are not checked."""
    chunks = document.chunks()
    head = next(chunks, b"")
    encoding = encoding_of(document, head)
    try:
        yield from as_utf8(chain([head], chunks), encoding)
    except UnicodeError as error:
        problem = f"it starts as {encoding} text but does not go on so"
        raise document.error(problem, "Save it again as UTF-8.") from error


def lines_of(document: Document) -> Iterator[tuple[int, bytes]]:
    """(number, line) for those that are not blank."""
    first = 1
    for block in document.whole_lines(utf8_of(document)):
        lines = block.split(b"\n")
        for number, line in enumerate(lines, first):
            if len(line) > LONGEST_VALUE:
                problem = f"a line is longer than {LONGEST_VALUE >> 20} MB"
                raise document.error(problem, "Split it up.", number)
            if line and not line.isspace():
                yield number, line
        first += len(lines) - 1


def text_in(line: bytes, otherwise: str = "cp1252") -> str:
    """Text in an older encoding is next to never valid UTF-8, so that is tried first."""
    try:
        return line.decode()
    except UnicodeError:
        return line.decode(otherwise, errors="replace")
