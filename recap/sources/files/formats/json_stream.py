"""JSON that is walked from the outside, so that only one record at a time is in memory."""

import codecs
import json
import re
from collections.abc import Iterator
from typing import Any

from recap.errors import FileError
from recap.sources.files.documents import Document
from recap.sources.files.formats.stating import several
from recap.sources.files.formats.text import LONGEST_VALUE, MOST_PARTS, TOO_LARGE, lines_of, utf8_of
from recap.sources.files.guards import guard_json
from recap.sources.files.skipped import Skipped

Record = dict[str, Any]

# Unlike faster parsers, this one takes the NaN that Python programs write.
_DECODER = json.JSONDecoder(strict=False)
_SPACE = re.compile(r"[ \t\n\r\x1e]*")
_MARGIN = 32
"""A number or a word that ends this near the end of what was read may go on."""
_REMEDY = "Correct it, or export it again."


class JsonStream:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._chunks = codecs.iterdecode(guard_json(document, utf8_of(document)), "utf-8")
        self._text = ""
        self._at = 0
        self._passed = 0
        self._passed_lines = 0

    @property
    def position(self) -> int:
        """How many characters have been taken."""
        return self._passed + self._at

    def peek(self) -> str:
        """The first character of what comes next; empty at the end."""
        while True:
            space = _SPACE.match(self._text, self._at)
            self._at = space.end() if space else self._at
            if self._at < len(self._text) or not self._read(1):
                return self._text[self._at : self._at + 1]

    def value(self) -> Any:
        self.peek()
        while True:
            held = len(self._text) - self._at
            try:
                value, end = _DECODER.raw_decode(self._text, self._at)
                if end + _MARGIN < len(self._text) or not self._read(1):
                    self._at = end
                    return value
            except json.JSONDecodeError as error:
                cut = error.pos + _MARGIN > len(self._text) or error.msg.startswith("Unterminated")
                parts = sum(self._text.count(mark, self._at) for mark in "[{")
                if cut and (held > LONGEST_VALUE or parts > MOST_PARTS):
                    problem = f"a single record {TOO_LARGE}"
                    raise self._document.error(problem, "Split it up.") from None
                if not (cut and self._read(min(held, LONGEST_VALUE - held) + 1)):
                    raise self._broken(error.msg, error.pos) from None
            except (ValueError, RecursionError):
                raise self._broken("a value is too long or too deep", self._at) from None

    def keys(self) -> Iterator[str]:
        """Those of the object that comes next. A value that the caller leaves is passed over."""
        for _ in self._parts("{", "}"):
            if self.peek() != '"':
                raise self._broken("a key is missing", self._at)
            key = self.value()
            self._take(":")
            self.peek()
            start = self.position
            yield key
            if self.position == start:
                self.skip()

    def items(self) -> Iterator[None]:
        """Stops at each member of the list that comes next, which the caller must take."""
        return self._parts("[", "]")

    def values(self) -> Iterator[Any]:
        """The members of the list that comes next. Anything else has none."""
        if self.peek() == "[":
            for _ in self.items():
                yield self.value()

    def skip(self) -> None:
        opening = self.peek()
        if opening == "[":
            for _ in self.items():
                self.value()
        elif opening == "{":
            for _ in self.keys():
                if self.peek() == "{":  # One level is enough to keep the pieces small.
                    self.value()
        else:
            self.value()

    def end(self) -> None:
        if self.peek():
            raise self._broken("there is more after its end", self._at)

    def _parts(self, opening: str, closing: str) -> Iterator[None]:
        self._take(opening)
        if self.peek() != closing:
            yield
            while self.peek() == ",":
                self._at += 1
                yield
        self._take(closing)

    def _take(self, mark: str) -> None:
        if self.peek() != mark:
            raise self._broken(f"a ',' or '{mark}' is missing", self._at)
        self._at += 1

    def _read(self, least: int) -> bool:
        """False at the end of the document, and then nothing moves."""
        more: list[str] = []
        try:
            while least > 0 and (chunk := next(self._chunks, "")):
                more.append(chunk)
                least -= len(chunk)
        except UnicodeError:
            raise self._document.error("its text is not UTF-8", "Save it as UTF-8.") from None
        if more:
            self._passed += self._at
            self._passed_lines += self._text.count("\n", 0, self._at)
            self._text, self._at = "".join([self._text[self._at :], *more]), 0
        return bool(more)

    def _broken(self, problem: str, at: int) -> FileError:
        if at >= len(self._text.rstrip()) or problem.startswith("Unterminated"):
            problem = "it ends too early"
        line = self._passed_lines + self._text.count("\n", 0, at) + 1
        return self._document.error(f"the JSON is broken: {problem.lower()}", _REMEDY, line)


def mappings(record: Record, key: str) -> list[Record]:
    """The objects under a key, and nothing else that a careless writer put there."""
    return [each for each in several(record.get(key)) if isinstance(each, dict)]


def records_of(document: Document, skipped: Skipped, *within: str) -> Iterator[tuple[int, Any]]:
    """(number, record) from JSON lines, from a list, or from lists under the keys `within`."""
    number = 0
    for line, value in _lines(document, skipped) if _is_in_lines(document) else ():
        inner = [value[key] for key in within if isinstance(value, dict) and key in value]
        for record in next((each for each in (*inner, value) if isinstance(each, list)), [value]):
            number = line
            yield line, record
    if not number:
        yield from enumerate(_top_level(JsonStream(document), within), 1)


def _top_level(stream: JsonStream, within: tuple[str, ...]) -> Iterator[Any]:
    while opening := stream.peek():
        if opening != "{":
            yield from stream.values() if opening == "[" else [stream.value()]
            continue
        own: Record = {}
        wraps = False
        for key in stream.keys():  # noqa: SIM118
            if key in within and stream.peek() == "[":
                wraps = True
                yield from stream.values()
            else:
                own[key] = stream.value()
        if not wraps:
            yield own


def _is_in_lines(document: Document) -> bool:
    head = next(utf8_of(document), b"")
    first, _, rest = head.strip().partition(b"\n")
    return first.startswith(b"{") and first.rstrip().endswith(b"}") and rest.lstrip()[:1] == b"{"


def _lines(document: Document, skipped: Skipped) -> Iterator[tuple[int, Any]]:
    """One bad line need not spoil the others."""
    for number, line in lines_of(document):
        parts = line.count(b"[") + line.count(b"{")
        if parts > document.limits.max_nesting:
            list(guard_json(document, [line]))
        if parts > MOST_PARTS:
            raise document.error(f"a single record {TOO_LARGE}", "Split it up.", number)
        try:
            value = _DECODER.decode(line.decode())
        except (ValueError, RecursionError):
            skipped.add(number, "the line is not JSON in UTF-8")
            skipped.give_up_if_hopeless(number - skipped.count)
        else:
            yield number, value
