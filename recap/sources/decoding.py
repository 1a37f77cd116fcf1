"""From bytes to text, however the text was saved."""

import codecs
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import islice

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_LATIN_PAGES = ("cp1252", "cp1250", "mac_roman", "cp850", "cp1254", "cp1257")
"""When two fit equally well, the earlier is the more common."""
_ALPHABETS = (
    *("àâæçéèêëîïôœùûüÿ", "äöüßé", "áéíñóúü", "áâãàçéêíóôõúü", "àçèéíìîïòóùúü", "áéíóúèëïö"),
    *("åæøéèóòôü", "åäöéüšž", "áðéíóúýþæö", "äöõüšž", "áâäçéèêëîïñóôöúûüýÿ"),
    *("áčďéěíňóřšťúůýžäöü", "áäčďéíĺľňóôŕšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "čćđšž", "ăâîşţ"),
    *("âçğıîöşûü", "āčēģīķļņšūž", "ąčęėįšųūž"),
)
"""The letters beyond ASCII that one word may hold, by language. A wrong page mixes them."""
_OTHER_PAGES = (
    "cp1251",
    "cp1253",
    "cp1255",
    "cp1256",
    "cp874",
    "cp932",
    "gb18030",
    "cp949",
    "big5",
)
_FOREIGN_WORD = re.compile(r"(?<![A-Za-z])[A-Za-z]*+[^\x00-\x7f](?:[A-Za-z]|[^\x00-\x7f])*")
_BETWEEN_WORDS = re.compile("[\xa0‘’“”„«»–—…·•°®™©€´]|^[£¿¡§×]|[²³]$")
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
    page = _code_page(sample[: sample.find(b"\n", _SAMPLE) + 1 or None])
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


def _code_page(sample: bytes) -> str:
    """Statistics need more text than a list of names has, so plain spelling is tried first."""
    oddness = {}
    for page in _LATIN_PAGES:
        with suppress(UnicodeError):
            words = _FOREIGN_WORD.findall(sample.decode(page))
            odd, mixed = (sum(map(test, words)) for test in (_is_odd, _mixes_alphabets))
            oddness[page] = (odd / max(1, len(words)), mixed)
    latin = min(oddness, key=oddness.__getitem__)
    if oddness[latin][0] < 0.25:
        return latin
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=[latin, *_OTHER_PAGES]).best()
    return best.encoding if best else latin


def _is_odd(word: str) -> bool:
    """Whether no language in Latin script would write this."""
    for part in filter(None, _BETWEEN_WORDS.split(word)):
        accents_only = len(part) > 2 and not any(map(str.isascii, part))
        stray_capital = not part.isupper() and any(
            letter.isupper() and not letter.isascii() for letter in part[1:]
        )
        if accents_only or stray_capital or not part.isalpha() or "ƒ" in part:
            return True
    return False


def _mixes_alphabets(word: str) -> bool:
    lower = word.replace("İ", "I").lower()
    letters = {letter for letter in lower if letter.isalpha() and not letter.isascii()}
    # Turkish ş and Baltic š show as these two, in places where Icelandic never has them.
    return (
        lower.endswith("þ") or lower.startswith("ð") or not any(map(letters.issubset, _ALPHABETS))
    )
