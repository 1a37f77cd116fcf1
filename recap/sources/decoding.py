"""From bytes to text, however the text was saved."""

import codecs
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from recap.sources.code_pages import likeliest_page

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_SAMPLE = 1 << 16
_LINES = 1000


class DamagedTextError(UnicodeError):
    def __init__(self, line: int) -> None:
        super().__init__(line)
        self.line = line


def marked_encoding(head: bytes) -> str | None:
    """The encoding shown by a byte-order mark, or by the zero bytes of unmarked UTF-16."""
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    even, odd = head[:4096:2].count(0), head[1:4096:2].count(0)
    if max(even, odd) > 4 * min(even, odd) + min(len(head), 4096) // 40:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def encoding_in(chunks: Callable[[], Iterable[bytes]], given: str = "") -> tuple[str, bool]:
    """(the encoding of a whole file, whether that is a guess). A byte-order mark beats `given`.

    Raises `DamagedTextError` if it is not text in that one, or in any usual one.
    """
    head = next(iter(chunks()), b"")
    marked = marked_encoding(head) if not given or head.startswith(tuple(_MARKS)) else None
    encoding = marked or given or "utf-8"
    if (line := _first_bad_line(chunks(), encoding)) is None:
        return encoding, False
    lines = (line for chunk in chunks() if not chunk.isascii() for line in chunk.splitlines(True))
    sample = b"".join(islice((line[:_SAMPLE] for line in lines if not line.isascii()), _LINES))
    if marked or given or _mostly_utf8(sample):  # A code page would garble the good part.
        raise DamagedTextError(line)
    page = likeliest_page(sample[: sample.find(b"\n", _SAMPLE) + 1 or None])
    if (line := _first_bad_line(chunks(), page)) is None:
        return page, True
    raise DamagedTextError(line)


def _first_bad_line(chunks: Iterable[bytes], encoding: str) -> int | None:
    decoder, line = codecs.getincrementaldecoder(encoding)(), 1
    try:
        for chunk in chunks:
            line += decoder.decode(chunk).count("\n")
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        return line + error.object.count(b"\n", 0, error.start)
    except UnicodeError:
        return line
    return None


def as_utf8(chunks: Iterable[bytes], encoding: str | None) -> Iterator[bytes]:
    """A stream as UTF-8 with plain line ends. Bytes that claim to be UTF-8 are not checked."""
    held = b""
    for chunk in _recoded(chunks, encoding):
        if held or b"\r" in chunk:
            chunk = held + chunk
            held = b"\r" if chunk.endswith(b"\r") else b""  # Its line feed may come next.
            chunk = chunk.removesuffix(b"\r").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        if chunk:
            yield chunk
    if held:
        yield b"\n"


def _recoded(chunks: Iterable[bytes], encoding: str | None) -> Iterator[bytes]:
    if encoding in (None, "utf-8", "utf-8-sig"):
        return (
            chunk if n else chunk.removeprefix(codecs.BOM_UTF8) for n, chunk in enumerate(chunks)
        )
    return (text.encode(errors="replace") for text in codecs.iterdecode(chunks, str(encoding)))


def _mostly_utf8(raw: bytes) -> bool:
    good = raw.decode(errors="ignore")
    beyond_ascii = len(good) - len(good.encode("ascii", errors="ignore"))
    return beyond_ascii >= len(raw) - len(good.encode())
