"""XML that is read one element at a time, with no entity expanded and nothing fetched."""

from collections.abc import Collection, Iterator
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from recap.sources.files.documents import Document
from recap.sources.files.formats.text import LONGEST_VALUE, MOST_PARTS, TOO_LARGE, utf8_of
from recap.sources.files.guards import guard_xml


def elements_of(
    document: Document, wanted: Collection[str]
) -> Iterator[tuple[Element, list[Element]]]:
    """Each `wanted` element once it is whole, with those around it. Tags lose their namespace.

    It is dropped afterwards, as is all that lies outside the wanted ones.
    """
    text = _Text(document)
    around: list[Element] = []
    inside = 0
    try:
        for event, element in iterparse(text, ("start", "end")):
            if event == "start":
                element.tag = element.tag.rpartition("}")[2]
                around.append(element)
                text.parts += 1
                inside += element.tag in wanted
                continue
            around.pop()
            if element.tag in wanted:
                inside -= 1
                yield element, around
            if around and (element.tag in wanted or not inside):
                around[-1].remove(element)
                text.held = text.parts = 0
    except DefusedXmlException:
        problem = "it declares XML entities, which RECAP does not expand in this format"
        raise document.error(problem, "Put the text itself in the file.") from None
    except ParseError as error:
        problem = f"the XML is broken: {str(error).partition(': line')[0]}"
        raise document.error(
            problem, "Correct it, or export it again.", error.position[0]
        ) from None


class _Text:
    """The file that the parser wants."""

    def __init__(self, document: Document) -> None:
        self.held = self.parts = 0
        """Bytes and elements read since one was last dropped."""
        self._document = document
        self._chunks = guard_xml(document, utf8_of(document))
        self._chunk = memoryview(b"")

    def read(self, size: int = LONGEST_VALUE, /) -> bytes:
        self._chunk = self._chunk or memoryview(next(self._chunks, b""))
        piece, self._chunk = self._chunk[:size], self._chunk[size:]
        self.held += len(piece)
        if self.held > LONGEST_VALUE or self.parts > MOST_PARTS:
            problem = f"a single element {TOO_LARGE}"
            raise self._document.error(problem, "Take out what is embedded in it.")
        return bytes(piece)
