"""Saved work: a `.recap` file holds one answer whole, so that it opens with no source at hand."""

import os
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import msgspec

from recap.errors import FileError
from recap.export.report import report_of, report_type
from recap.export.saved_remedies import with_remedies
from recap.model.answer import Answer, Completeness
from recap.model.asked import Asked
from recap.model.ledger import StoredLedger
from recap.model.omissions import LeftOut
from recap.model.periods import Period
from recap.model.scope import Narrowing, Scope

VERSION = 1
_FORMAT = "recap-work"
CASE_FORMAT = "recap-case"
_SHARED_FIELDS = (
    "completeness",
    "graphs",
    "labels",
    "scope",
    "ledger",
    "left_out",
    "asked",
    "narrowing",
)


@dataclass(frozen=True)
class Work:
    answer: Answer
    window: dict[str, Any] = field(default_factory=dict)
    """The window's own state, such as the question as typed and the positions of nodes."""


class _Header(msgspec.Struct):
    format: str
    version: int


class _File(_Header):
    kind: str
    graphs: tuple[str, ...]
    completeness: Completeness
    labels: dict[str, str]
    answer: Any
    window: dict[str, Any] = {}
    scope: Scope = Scope()
    ledger: StoredLedger = msgspec.field(default_factory=StoredLedger)
    left_out: LeftOut = LeftOut()
    narrowing: Narrowing = Narrowing()
    asked: Asked | None = None


def encode_work(work: Work) -> bytes:
    answer = work.answer
    stored = report_of(answer).stored()
    if isinstance(stored, dict):
        stored = {key: value for key, value in stored.items() if key not in _SHARED_FIELDS}
    shared = (answer.graphs, answer.completeness, answer.labels)
    facts = (answer.scope, answer.ledger.stored(), answer.left_out)
    file = _File(
        _FORMAT, VERSION, answer.kind, *shared, stored, work.window, *facts, asked=answer.asked
    )
    file.narrowing = answer.narrowing
    return msgspec.json.encode(file) + b"\n"


def load_work(path: str | os.PathLike[str]) -> Work:
    try:
        raw = Path(path).read_bytes().removeprefix(b"\xef\xbb\xbf")
    except OSError as error:
        raise FileError(f"Cannot read {path}: {error.strerror}. Check the name.") from error
    return decode_work(raw, path)


def decode_work(raw: bytes, path: str | os.PathLike[str]) -> Work:
    """`path` is what messages call it."""
    a_case = FileError(f"{path} is a whole case. Open it in the window, or write its report.")
    newer = FileError(f"{path} was saved by a newer RECAP. Upgrade RECAP to open it.")
    try:
        header = msgspec.json.decode(raw, type=_Header)
        if header.format == CASE_FORMAT:
            raise a_case
        if header.format != _FORMAT:
            raise ValueError("it has another format")
        if header.version > VERSION:
            raise newer
        file = msgspec.json.decode(raw, type=_File)
        if (report := report_type(file.kind)) is None:
            raise newer
        if file.scope.during:
            Period.parse(file.scope.during)
        answer = report.restored(file.answer)
    except (ValueError, OverflowError, RecursionError, msgspec.MsgspecError) as error:
        if error in (newer, a_case):
            raise
        raise FileError(
            f"{path} is not saved RECAP work, or is damaged ({error}). "
            "Open another copy, or ask the question again."
        ) from error
    completeness = with_remedies(file.completeness)
    whole = replace(
        answer,
        completeness=completeness,
        graphs=file.graphs,
        labels=file.labels,
        scope=file.scope,
        left_out=file.left_out,
        asked=file.asked,
        narrowing=file.narrowing,
    )
    whole.ledger.restore(file.ledger)
    return Work(whole, file.window)
