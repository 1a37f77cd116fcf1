"""GEDCOM's lines as a tree of tags, whatever their encoding; and its dates."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field

import ansel

from recap.sources.files.documents import Document
from recap.sources.files.formats.text import lines_of, text_in
from recap.sources.files.skipped import Skipped
from recap.sources.limits import check_nesting

_LINE = re.compile(rb"\s*+(\d{1,9})\s++(?:(@[^@]++@)\s++)?(\w++)(?:\s(.*))?", re.DOTALL)
_ENCODINGS = {
    "ANSEL": "gedcom",
    "IBMPC": "cp437",
    "IBM DOS": "cp437",
    "MSDOS": "cp437",
    "MACINTOSH": "mac_roman",
    "MACROMAN": "mac_roman",
}
_CODE_PAGE = re.compile(r"(?:WINDOWS|CP)[ -]?(125\d)")
_MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
_DATE = re.compile(
    rf"(?:@#DGREGORIAN@ ?|GREGORIAN )?(?:(?:(\d\d?) )?({'|'.join(_MONTHS)}) )?(\d{{3,4}})", re.ASCII
)

ansel.register()


@dataclass(slots=True)
class Entry:
    """One line, with those below it."""

    tag: str
    line: int
    xref: str = ""
    value: str = ""
    below: list["Entry"] = field(default_factory=list)

    def all(self, *tags: str) -> list["Entry"]:
        return [entry for entry in self.below if entry.tag in tags]

    def text(self, *tags: str) -> str:
        """The value of the first line below it with one of these tags."""
        return next((entry.value for entry in self.below if entry.tag in tags), "")

    @property
    def pointer(self) -> str:
        """The record that it points to; empty if none."""
        value = self.value
        return (
            value if len(value) > 2 and value[0] == value[-1] == "@" and value != "@VOID@" else ""
        )


def records_of(document: Document, skipped: Skipped) -> Iterator[Entry]:
    encoding, good = "cp1252", 0
    path: list[Entry] = []
    pieces: list[tuple[Entry, list[bytes]]] = []

    def finished() -> Entry:
        # A letter may be split between two lines, so they are joined before they are decoded.
        for entry, own in pieces:
            entry.value = unicodedata.normalize("NFC", text_in(b"".join(own), encoding)).strip()
        pieces.clear()
        return path[0]

    for number, line in lines_of(document):
        parts = _LINE.fullmatch(line)
        level = int(parts[1]) if parts else 0
        if not parts or level > len(path):
            if line.strip(b"\x1a\0 "):
                skipped.add(number, "it has no level and tag, or its level is too deep")
                skipped.give_up_if_hopeless(good)
            continue
        check_nesting(document.name, level, document.limits)
        good += 1
        tag, value = parts[3].decode().upper(), parts[4] or b""
        if tag in ("CONC", "CONT") and level:
            if pieces[-1][0] is path[level - 1]:
                pieces[-1][1].append(b"\n" * (tag == "CONT") + value)
            continue
        if path and not level:
            yield finished()
        if tag == "CHAR" and level == 1 and path[0].tag == "HEAD":
            encoding = _encoding(text_in(value).strip().upper())
        entry = Entry(tag, number, text_in(parts[2] or b"", encoding))
        if level:
            path[level - 1].below.append(entry)
        path[level:] = [entry]
        pieces.append((entry, [value]))
    if path:
        yield finished()


def iso_date(text: str) -> str:
    """Empty unless it is one day, month or year of our calendar: "ABT 1900" is not 1900."""
    found = _DATE.fullmatch(" ".join(text.upper().split()))
    if not found:
        return ""
    day, month, year = found.groups()
    parts = [
        int(year),
        *([_MONTHS.index(month) + 1] if month else []),
        *([int(day)] if day else []),
    ]
    return "-".join(f"{part:02}" for part in parts).zfill(1 + 3 * len(parts))


def _encoding(declared: str) -> str:
    page = _CODE_PAGE.fullmatch(declared)
    return f"cp{page[1]}" if page and page[1] != "1259" else _ENCODINGS.get(declared, "cp1252")
