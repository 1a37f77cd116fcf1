"""What reading some files has shown, beside their arrays."""

from dataclasses import dataclass
from typing import Any

import msgspec

from recap.model.answer import Completeness
from recap.sources.fact_table.records import Place
from recap.sources.reports import DocumentReport


@dataclass
class Findings:
    prefixes: dict[str, str]
    completeness: Completeness
    places: list[Place]
    documents: list[DocumentReport]
    meant: dict[str, str]
    """The terms of public graphs that some minted IRIs stand for."""

    def stored(self) -> dict[str, Any]:
        """As the facts of a `Bundle`."""
        stored: dict[str, Any] = msgspec.to_builtins(self)
        return stored

    @classmethod
    def restored(cls, facts: dict[str, Any]) -> "Findings":
        return msgspec.convert(facts, cls)
