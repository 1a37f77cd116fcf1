"""The case file: JSON with all that a case holds, so that it opens with no graph at hand."""

import os
from math import isfinite
from pathlib import Path

import msgspec

from recap.case.board import Board, ends_of
from recap.case.questions import Change, Question, question_of
from recap.config import user_path
from recap.errors import FileError
from recap.export.saved import CASE_FORMAT, decode_work
from recap.model.periods import Period

VERSION = 1


class _Header(msgspec.Struct):
    format: str
    version: int


class Contents(msgspec.Struct, frozen=True, kw_only=True):
    """A case at one moment. It never changes, so another thread may write it."""

    format: str = CASE_FORMAT
    version: int = VERSION
    title: str = ""
    summary: str = ""
    board: Board = Board()
    questions: tuple[Question, ...] = ()
    changes: tuple[Change, ...] = ()


def encode(contents: Contents) -> bytes:
    return msgspec.json.encode(contents) + b"\n"


def is_case(path: str | os.PathLike[str]) -> bool:
    """False for saved work that holds one answer, and for what cannot be read."""
    try:
        return msgspec.json.decode(_bytes_of(path), type=_Header).format == CASE_FORMAT
    except (ValueError, RecursionError, msgspec.MsgspecError):
        return False


def read(path: str | os.PathLike[str]) -> tuple[Contents, bool]:
    """(The contents, whether the file is a case). Saved work gives a case of that one answer."""
    raw = _bytes_of(path)
    try:
        header = msgspec.json.decode(raw, type=_Header)
        if header.format != CASE_FORMAT:
            work = decode_work(raw, path)
            question = msgspec.structs.replace(question_of(work, whole=True), number=1)
            return Contents(questions=(question,)), False
        if header.version > VERSION:
            raise FileError(f"{path} was saved by a newer RECAP. Upgrade RECAP to open it.")
        contents = msgspec.json.decode(raw, type=Contents)
        _check(contents)
    except FileError:
        raise
    except (ValueError, OverflowError, RecursionError, msgspec.MsgspecError) as error:
        raise FileError(
            f"{path} is not a RECAP case, or is damaged ({error}). Open another copy."
        ) from error
    return contents, True


def stamp_of(path: str | os.PathLike[str]) -> tuple[int, int] | None:
    """Changes whenever the file is written. None if there is no file."""
    try:
        status = os.stat(path)
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


def _bytes_of(path: str | os.PathLike[str]) -> bytes:
    try:
        return Path(user_path(path)).read_bytes().removeprefix(b"\xef\xbb\xbf")
    except OSError as error:
        raise FileError(f"Cannot read {path}: {error.strerror}. Check the name.") from error


def _check(contents: Contents) -> None:
    """What the types cannot say, and every view relies on."""
    board, numbers = contents.board, [question.number for question in contents.questions]
    if numbers != list(range(1, len(numbers) + 1)):
        raise ValueError("its questions are out of order")
    if any(iri != entity.iri for iri, entity in board.entities.items()):
        raise ValueError("an entity has two IRIs")
    if not all(isfinite(x) for each in board.entities.values() for x in each.position or ()):
        raise ValueError("an entity has no place")
    if any(end not in board.entities for ends in board.links for end in ends):
        raise ValueError("a fact names an entity that is not on the board")
    if any(fact.edge != each.edge for each in board.edges for fact in each.facts):
        raise ValueError("a fact is under the wrong link")
    if any(ends_of(*each.ends) != each.ends for each in board.link_notes):
        raise ValueError("a note names its link in the wrong order")
    for finding in board.findings:
        if not 0 <= finding.question <= len(numbers):
            raise ValueError("a finding names a question that is not there")
        if any(edge not in board.kept for each in finding.statements for edge in each.edges):
            raise ValueError("a finding names a fact that is not on the board")
    for period in (board.during, *(question.scope.during for question in contents.questions)):
        if period:
            Period.parse(period)
