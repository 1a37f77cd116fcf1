"""Checks that text passes on its way to a parser, for what the parser does not check itself."""

import re
from collections.abc import Iterable, Iterator
from xml.parsers import expat

import numpy as np

from recap.sources.files.documents import Document
from recap.sources.limits import LONGEST_LINE, check_nesting

_LONGEST_ENTITY = 2_000
_LONGEST_PROLOG = 1 << 22
_ENTITY = re.compile(rb"""<!ENTITY\s*+%?\s*+([^\s<]++)\s++(?:"([^"]*)|'([^']*)|(SYSTEM|PUBLIC))""")
_REFERENCE = re.compile(rb"[&%]([^\s&%;]+);")
_DECLARED_ENCODING = re.compile(
    rb"""\A\s*(<\?xml[^>]*?)(?:\sencoding\s*=\s*["'][^"']*["']|(?=\?>))"""
)
_TURTLE_BRACKET = re.compile(
    rb"""(?: [^"'<>#\\()\[\]]++ | <(?!<)[^>]*+> | \#.*+ | \\.
           | "{3} (?:[^"\\]++|\\[\s\S]|"(?!""))*+ "{3} | "(?!"") (?:[^"\\\n]++|\\.)*+ "
           | '{3} (?:[^'\\]++|\\[\s\S]|'(?!''))*+ '{3} | '(?!'') (?:[^'\\\n]++|\\.)*+ '
        )*+
        ( << | >> | (?:"{3}|'{3}|<)[\s\S]* | ["'].* | [\s\S] | \Z )""",
    re.VERBOSE,
)
"""Passes over names, strings and comments to the next bracket, or to a string left open."""
_TURTLE_DEPTH = dict.fromkeys([b"[", b"(", b"<<"], 1) | dict.fromkeys([b"]", b")", b">>"], -1)
_JSON_ESCAPE = re.compile(rb"\\.", re.DOTALL)
_NOT_JSON_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))


def guard_turtle(document: Document, text: Iterable[bytes]) -> Iterator[bytes]:
    depth, unfinished = 0, b""
    for block in document.whole_lines(text):
        if not unfinished and _is_flat(block):
            yield block
            continue
        found = _TURTLE_BRACKET.findall(unfinished + block)
        unfinished = b""
        for token in found:
            if change := _TURTLE_DEPTH.get(token):
                depth += change
                check_nesting(document.name, depth, document.limits)
            elif token.endswith(b"\n") and len(token) < LONGEST_LINE:
                unfinished = token
        yield block


def _is_flat(block: bytes) -> bool:
    """Whether it has no bracket, and leaves no long string or IRI open. This is quick to see."""
    if block.rfind(b"<") > block.rfind(b">") or any(mark in block for mark in b"[]()"):
        return False
    codes = np.frombuffer(block, dtype=np.uint8)
    doubled = codes[np.flatnonzero(codes[1:] == codes[:-1])].tobytes()
    return not any(mark in doubled for mark in b"<>\"'")


def guard_json(document: Document, text: Iterable[bytes]) -> Iterator[bytes]:
    depth, quotes, escaping = 0, 0, b""
    for chunk in text:
        plain = _JSON_ESCAPE.sub(b"", escaping + chunk)
        escaping = b"\\" if plain.endswith(b"\\") else b""
        marks = np.frombuffer(plain.translate(None, _NOT_JSON_STRUCTURE), dtype=np.uint8)
        if len(marks):
            quoted = quotes + np.cumsum(marks == ord('"'))
            change = np.isin(marks, list(b"[{")).astype(np.int64) - np.isin(marks, list(b"]}"))
            depths = depth + np.cumsum(change * (quoted % 2 == 0))
            check_nesting(document.name, int(depths.max()), document.limits)
            depth, quotes = int(depths[-1]), int(quoted[-1])
        yield chunk


def guard_xml(document: Document, text: Iterable[bytes]) -> Iterator[bytes]:
    """Also finds ill-formed XML: the RDF parser names no line, and overlooks a missing end."""
    checker = _XmlChecker(document)
    for number, chunk in enumerate(text):
        if number == 0:  # The text is UTF-8 by now, whatever it says.
            chunk = _DECLARED_ENCODING.sub(rb"\1", chunk)
        checker.feed(chunk)
        yield chunk
    checker.feed(b"")


class _XmlChecker:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._depth = 0
        self._prolog = b""
        self._root_at: int | None = None
        self._parser = expat.ParserCreate("utf-8")
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end

    def feed(self, chunk: bytes) -> None:
        """An empty chunk ends the document."""
        if self._root_at is None:
            self._prolog += chunk
        try:
            self._parser.Parse(chunk, not chunk)
        except expat.ExpatError as error:
            self._check_entities()
            problem = expat.ErrorString(error.code) if chunk else "it ends too early"
            if "\ufffd" in chunk.decode(errors="replace")[3:-3]:
                problem = "its text is not in the encoding it declares, or else UTF-8"
            raise self._document.error(
                f"the XML is broken: {problem}", "Correct it, or export it again.", error.lineno
            ) from error
        if self._root_at is None:
            self._check_entities()

    def _start(self, name: str, attributes: object) -> None:
        if self._root_at is None:
            self._root_at = self._parser.CurrentByteIndex
            self._check_entities()
        self._depth += 1
        check_nesting(self._document.name, self._depth, self._document.limits)

    def _end(self, name: str) -> None:
        self._depth -= 1

    def _check_entities(self) -> None:
        """On the raw text, since the RDF parser also expands declarations that expat ignores."""
        prolog, remedy = self._prolog[: self._root_at], "Put the text itself in the file."
        if len(prolog) > _LONGEST_PROLOG:
            raise self._document.error("its DOCTYPE is too long", remedy)
        lengths: dict[bytes, int] = {}
        for declared in _ENTITY.finditer(prolog):
            name, value = declared[1], declared[2] or declared[3] or b""
            lengths[name] = len(value) + sum(lengths.get(n, 0) for n in _REFERENCE.findall(value))
            if declared[4]:
                problem = "is external, and RECAP reads nothing but the file"
            elif lengths[name] > _LONGEST_ENTITY:
                problem = f"expands to more than {_LONGEST_ENTITY:,} characters"
            else:
                continue
            line = prolog.count(b"\n", 0, declared.start()) + 1
            entity = name[:40].decode(errors="replace")
            raise self._document.error(f"the XML entity '{entity}' {problem}", remedy, line)
