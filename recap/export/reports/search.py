"""Entities that fit a name."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from recap.export.report import Item, Report, Section, Table
from recap.model.entities import Matches
from recap.remedies import Remedy


class SearchReport(Report[Matches]):
    answer_type = Matches

    def title(self) -> str:
        return f'Entities for "{self.answer.text}"'

    def sections(self) -> Iterator[Section]:
        items = []
        for match in self.answer.matches:
            kind = f" ({match.type})" if match.type else ""
            about = f": {_shortened(match.description)}" if match.description else ""
            items.append(Item(match.label + kind + about, match.entity))
        if items:
            yield Section(items=items)
        elif self.answer.complete:
            yield self.advice(
                "Nothing has this name.", Remedy("try fewer words"), Remedy("another {}", "lang")
            )
        else:
            yield Section(text="Nothing was found before the search was cut short.")

    def data(self) -> dict[str, Any]:
        return {"matches": [asdict(match) for match in self.answer.matches]}

    def table(self) -> Table:
        rows = ((m.entity, m.label, m.type, m.description) for m in self.answer.matches)
        return Table(("entity", "label", "type", "description"), rows)


def _shortened(text: str) -> str:
    return text if len(text) <= 160 else text[:159] + "…"


REPORT = SearchReport
