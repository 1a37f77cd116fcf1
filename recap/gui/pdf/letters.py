"""Which letters the fonts have, and making a PDF tell them as they were written."""

import re
import unicodedata
from collections.abc import Collection
from functools import cache

from PySide6.QtGui import QTextLayout

from recap.gui.theme import interface_font

_UNSEEN = ("Cc", "Cf", "Mn", "Zs", "Zl", "Zp")
_LETTER_TABLE = re.compile(rb"(?m)^(<[0-9A-F]{4}> <[0-9A-F]{4}> \[)([<>0-9A-F\s]+)(\])")


def without_font(letters: Collection[str]) -> str:
    seen = (letter for letter in letters if unicodedata.category(letter) not in _UNSEEN)
    return "".join(letter for letter in seen if any(not glyph for _, glyph in _glyphs(letter)))


def searchable(pdf: bytes, letters: Collection[str]) -> bytes:
    """Qt tells a glyph as any letter that has it: 小 as a radical, an Arabic one as a variant.

    A search for the name would then fail. Each code keeps its length, and so each offset holds.
    """
    written = {_glyphs(letter): letter for letter in letters if not letter.isascii()}

    def meant(code: re.Match[bytes]) -> bytes:
        told = chr(int(code[0], 16))
        if told in letters or not told.isprintable():
            return code[0]
        letter = written.get(_glyphs(told)) or unicodedata.normalize("NFKC", told)
        return b"%04X" % ord(letter) if len(letter) == 1 and ord(letter) <= 0xFFFF else code[0]

    def mended(table: re.Match[bytes]) -> bytes:
        return table[1] + re.sub(rb"(?<=<)[0-9A-F]{4}(?=>)", meant, table[2]) + table[3]

    return _LETTER_TABLE.sub(mended, pdf)


@cache
def _glyphs(letter: str) -> tuple[tuple[str, int], ...]:
    """Each with the family of its font. Number 0 is the box for a missing one."""
    layout = QTextLayout(letter, interface_font())
    layout.beginLayout()
    layout.createLine()
    layout.endLayout()
    runs = layout.glyphRuns()
    return tuple(
        (run.rawFont().familyName(), glyph) for run in runs for glyph in run.glyphIndexes()
    )
