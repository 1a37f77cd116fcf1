"""Delimited text as spreadsheets save it, read as a stream."""

import csv
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice

from recap.errors import FileError
from recap.sources.decoding import DamagedTextError, as_utf8, encoding_in
from recap.sources.limits import LONGEST_LINE, LONGEST_VALUE, whole_lines

SAVE_AGAIN = "Save it again as xlsx or as CSV UTF-8."
LOOK_AHEAD = 200
MOST_COLUMNS = 16_384
"""As in a spreadsheet."""

_SEPARATORS = "\t;,|"
"""When two fit equally well, the earlier is the less likely to be part of a name."""
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?[\t;,|]*\s*', re.IGNORECASE)
_SAMPLE = 1 << 20


class Delimited:
    """`chunks` can be called more than once. `name` is for messages. Raises `FileError`."""

    def __init__(
        self, chunks: Callable[[], Iterable[bytes]], name: str, encoding: str = ""
    ) -> None:
        self.name = name
        self.quoting = True
        """Whether a quote at the start of a cell is syntax."""
        self._chunks = chunks
        try:
            self._encoding, guessed = encoding_in(chunks, encoding)
        except DamagedTextError as error:
            problem = f"is not {encoding}" if encoding else "is damaged, or mixes encodings"
            raise FileError(
                f"{name}, line {error.line}: the text {problem}. {SAVE_AGAIN}"
            ) from None
        guess = f"{name} is not UTF-8. It was read as {self._encoding}, which is a guess."
        self.guess = guess if guessed else ""
        """For the user, if the encoding is one."""
        self._preamble = 0
        lines = self._first_lines()
        if lines and (declared := _DECLARED_SEPARATOR.fullmatch(lines[0])):
            self._preamble, self.separator = 1, declared[1]
        else:
            self.separator = max(_SEPARATORS, key=lambda mark: _fit(lines, mark))
        self.sample = lines[self._preamble :]
        """The first lines that are not empty."""

    def blocks(self) -> Iterator[tuple[int, str | list[list[str]]]]:
        """(the number of its first row, a block). One without quotes is left as whole lines."""
        number, held = 1 + self._preamble, list[str]()
        for text in chain(self._texts(), [""]):
            if self.separator == " ":
                text = re.sub(r"(?m)^ +| +$|(?<= ) +", "", text.replace("\t", " "))
            if not held and not (self.quoting and '"' in text):
                yield number, text
                number += text.count("\n")
                continue
            self._check_width(text)
            lines = held + [line + "\n" for line in text.split("\n")[:-1]]
            more = bool(text) and sum(map(len, held)) < LONGEST_VALUE
            records, held = _records(lines, self.separator, more)
            yield number, records
            number += len(records)

    def records(self) -> Iterator[tuple[int, list[str]]]:
        for number, block in self.blocks():
            yield from enumerate(self.split(block), number)

    def split(self, block: str | list[list[str]]) -> list[list[str]]:
        if not isinstance(block, str):
            return block
        self._check_width(block)
        return [line.split(self.separator) for line in block.split("\n")[:-1]]

    def _check_width(self, text: str) -> None:
        long_lines = (line for line in text.split("\n") if len(line) > MOST_COLUMNS)
        if any(
            re.sub('"[^"]*"', "", line).count(self.separator) > MOST_COLUMNS for line in long_lines
        ):
            raise FileError(
                f"{self.name} has a row of more than {MOST_COLUMNS:,} cells. "
                "Put each link in a row of its own."
            )

    def _first_lines(self) -> list[str]:
        lines = (line for text in self._texts() for line in text.split("\n") if line.strip())
        return [line[: _SAMPLE // LOOK_AHEAD] + "\n" for line in islice(lines, LOOK_AHEAD)]

    def _texts(self) -> Iterator[str]:
        """Blocks of whole lines."""
        too_long = FileError(
            f"{self.name}: a line is longer than {LONGEST_LINE >> 20} MB. Put each row on a line."
        )
        line, skipped = 1, self._preamble
        for block in whole_lines(as_utf8(self._chunks(), self._encoding), too_long):
            text = block[:-1].rstrip(b"\x00\x1a").decode(errors="replace") + "\n"
            if "\x00" in text:
                line += text.count("\n", 0, text.index("\x00"))
                raise FileError(
                    f"{self.name}, line {line}: binary data is not a table. {SAVE_AGAIN}"
                )
            line += text.count("\n")
            if not text.isascii():
                text = unicodedata.normalize(
                    "NFC", text.replace("\ufeff", "").replace("\u200b", "")
                )
            if skipped:
                text, skipped = text.lstrip().partition("\n")[2], 0
            if text:
                yield text


def _fit(lines: list[str], separator: str) -> int:
    """How many rows this separator cuts into one and the same number of cells."""
    records, _ = _records(lines, separator, more=False)
    return max(Counter(len(record) for record in records if len(record) > 1).values(), default=0)


def _records(lines: list[str], separator: str, more: bool) -> tuple[list[list[str]], list[str]]:
    """(the records, the lines of one that is still open at the end, if `more` are to come)."""
    records: list[list[str]] = []
    start = 0
    while start < len(lines):
        rest = map(lines.__getitem__, range(start, len(lines)))
        reader = csv.reader(rest, delimiter=separator, skipinitialspace=True, strict=True)
        done = 0
        try:
            for record in reader:
                done = reader.line_num
                records.append(record)
        except csv.Error as error:
            if more and "end of data" in str(error):
                return records, lines[start + done :]
            # A quote that is part of a name must not swallow the rows after it.
            records.append(_split_loosely(lines[start + done], separator))
        start += done + 1
    return records, []


def _split_loosely(line: str, separator: str) -> list[str]:
    mark = re.escape(separator)
    cells = re.findall(rf'(?: *"((?:[^"]|"")*+)" *|([^{mark}]*)){mark}', line.rstrip() + separator)
    return [quoted.replace('""', '"') or plain for quoted, plain in cells]
