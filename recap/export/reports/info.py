"""What a graph holds."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from recap.export.report import Cell, Item, Report, Section, Table
from recap.info import telling
from recap.info.answer import Info


class InfoReport(Report[Info]):
    answer_type = Info

    def title(self) -> str:
        return f"About {self.answer.name}"

    def sections(self) -> Iterator[Section]:
        info = self.answer
        yield Section(text=telling.size(info))
        if info.documents:
            yield Section("How it was read", items=[Item(*told) for told in telling.readings(info)])
        for heading, columns, counts in (
            ("Main types", ("type", "entities"), info.types),
            ("Main predicates", ("predicate", "links"), info.predicates),
        ):
            if rows := [(info.label(iri), f"{count:,}") for iri, count in counts.items()]:
                yield Section(heading, table=Table(columns, rows))
        if info.estimated:
            yield Section("What is estimated", items=list(map(Item, info.estimated.values())))
        if info.pairs:
            items = [
                Item(" and ".join(map(info.label, p.entities)), p.sentence) for p in info.pairs
            ]
            yield Section("Pairs worth asking about", items=items)

    def data(self) -> dict[str, Any]:
        info = self.answer
        return {
            "documents": [asdict(report) for report in info.documents],
            "counts": self._counts(),
            "types": [{"type": iri, "entities": count} for iri, count in info.types.items()],
            "predicates": [{"predicate": p, "links": n} for p, n in info.predicates.items()],
            "pairs": [
                {"entities": pair.entities, "sentence": pair.sentence} for pair in info.pairs
            ],
            "estimated": info.estimated,
            "at_least": info.at_least,
        }

    def table(self) -> Table:
        info = self.answer
        rows: list[tuple[Cell, ...]] = [
            (
                "total",
                name,
                count,
                "",
                ("entities" if name == "entities" else "facts") in info.estimated,
            )
            for name, count in self._counts().items()
        ]
        for kind, figure, counts in (
            ("type", "types", info.types),
            ("predicate", "facts", info.predicates),
        ):
            rough = figure in info.estimated
            rows += [(kind, info.label(iri), n, iri, rough) for iri, n in counts.items()]
        return Table(("kind", "label", "count", "iri", "estimated"), rows)

    def _counts(self) -> dict[str, int]:
        info = self.answer
        return {
            "entities": info.entities,
            "facts": info.facts,
            "links": info.links,
            "predicates": info.predicate_count,
            "unasserted": info.unasserted,
        }


REPORT = InfoReport
