"""From bytes to text, however the text was saved."""

import codecs
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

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


class Decoded(NamedTuple):
    """`guessed` names the code page when the bytes did not settle it, and is empty otherwise."""

    text: str
    guessed: str = ""


def marked_encoding(head: bytes) -> str | None:
    """The encoding shown by a byte-order mark, or by the zero bytes of unmarked UTF-16."""
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    even, odd = head[:4096:2].count(0), head[1:4096:2].count(0)
    if max(even, odd) > 4 * min(even, odd) + min(len(head), 4096) // 40:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def decode(raw: bytes) -> Decoded:
    """All of a file. Raises `UnicodeError` if it is not text in any usual encoding."""
    if encoding := marked_encoding(raw):
        return Decoded(raw.decode(encoding))
    try:
        return Decoded(raw.decode())
    except UnicodeDecodeError as error:
        if _mostly_utf8(raw):  # A code page would garble the good part.
            raise
        start = raw.rfind(b"\n", 0, error.start) + 1
        page = _code_page(raw[start : raw.find(b"\n", start + _SAMPLE) + 1 or None])
        return Decoded(raw.decode(page), page)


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
    if encoding in (None, "utf-8-sig"):
        return (
            chunk if n else chunk.removeprefix(codecs.BOM_UTF8) for n, chunk in enumerate(chunks)
        )
    return (text.encode() for text in codecs.iterdecode(chunks, str(encoding)))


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
