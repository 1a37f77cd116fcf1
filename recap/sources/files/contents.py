"""Which documents in a file, an archive or a folder may hold a part of the graph."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from recap.config import FileSettings
from recap.errors import FileError
from recap.run import Run
from recap.sources.files.documents import Document
from recap.sources.files.folders import files_in
from recap.sources.files.formats import known
from recap.sources.files.formats.recognising import recognise
from recap.sources.files.sniffing import EXTENSIONS, Syntax, syntax_of
from recap.sources.files.tables.name_lists import name_list

_PLAIN = ("", "txt", "dat", "dict", "del", "edges", "edgelist", "nodes")
_PAPERWORK = re.compile(r"(read_?me|licen[cs]e|copying|notice|changelog|authors|citation)\b.*")
_SHARING_NAMES = (Syntax.TABLE, Syntax.JSON, None)
"""`graph.csv` and `graph.json` may be the edges and the names of one graph."""


@dataclass
class Contents:
    graphs: list[Document] = field(default_factory=list)
    perhaps: list[Document] = field(default_factory=list)
    """Those whose name says nothing, so that their content must."""
    passed_over: list[tuple[Document, str]] = field(default_factory=list)
    """Each with the reason, which is empty for a README or a licence."""
    gathered: bool = False
    """They were found in a folder or an archive, and not named by the user."""


def contents_of(path: Path, run: Run, limits: FileSettings) -> Contents:
    """Folders and archives come with a README or a licence, so there the extensions do count."""
    if path.is_dir():
        files = [Document(file, run, limits, folder=path) for file in files_in(path)]
        documents = [document for file in files for document in _unpacked(file)]
    else:
        documents = Document(path, run, limits).members()
        if len(documents) == 1:
            return Contents(documents)
    contents = Contents(gathered=True)
    seen: dict[object, Document] = {}
    for document in documents:
        first = seen.setdefault(_likeness(document), document) if path.is_dir() else document
        if _PAPERWORK.fullmatch(document.unpacked_name.name):
            contents.passed_over.append((document, ""))
        elif document.extension not in (*EXTENSIONS, *known.EXTENSIONS, *_PLAIN):
            contents.passed_over.append((document, "no graph extension"))
        elif first is not document:
            contents.passed_over.append((document, f"taken for a copy of {first.short_name}"))
        else:
            (contents.perhaps if document.extension in _PLAIN else contents.graphs).append(document)
    if not (contents.graphs or contents.perhaps or path.is_dir()):
        return Contents(documents)
    return contents


def holds_tables(path: Path, run: Run, limits: FileSettings) -> bool:
    """Whether it has anything but RDF, whose IRIs mean the same in every file."""
    contents = contents_of(path, run, limits)
    for document in (*contents.graphs, *contents.perhaps):
        head = next(document.chunks(), b"")
        with suppress(FileError):  # Whatever is wrong with it will be told when it is read.
            if recognise(document, head):
                return True
            if name_list(document, head) or syntax_of(document, head) is Syntax.TABLE:
                return True
    return False


def is_table(document: Document) -> bool:
    head = next(document.chunks(), b"")
    with suppress(FileError):
        if form := recognise(document, head):
            return isinstance(form, known.Format) and form.value.yields is known.Yield.COLUMNS
        return bool(name_list(document, head)) or syntax_of(document, head) is Syntax.TABLE
    return False


def _unpacked(file: Document) -> Iterator[Document]:
    yield from file.members() if file.path.suffix.lower() == ".zip" else [file]


def _likeness(document: Document) -> object:
    """The same for a file and its packed copy, and for one RDF graph in two syntaxes."""
    name = document.unpacked_name
    sharing = EXTENSIONS.get(document.extension) in _SHARING_NAMES
    # Two archives may each have their `edges.csv`.
    stem = document.path.name.lower().partition(".")[0]
    archive = document.path.name if document.member and stem != name.name.partition(".")[0] else ""
    return document.path.parent, archive, name if sharing else name.with_suffix("")
