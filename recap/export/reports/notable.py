"""What sets a group apart from its peers."""

from collections.abc import Iterator, Sequence
from typing import Any

from recap.export.diagram.page import Page
from recap.export.notable_charts import chart_page
from recap.export.report import Item, Report, Section, Table
from recap.model.facts import Triple
from recap.model.text import listed
from recap.notable.answer import Characteristic, Notable
from recap.notable.texts import (
    bucket_name,
    figures,
    metapath_texts,
    peers_by_way,
    peers_caveat,
    title,
    verdict,
)

_MOST_HINTS = 8
_MOST_PEERS = 12


class NotableReport(Report[Notable]):
    answer_type = Notable

    def title(self) -> str:
        return f"What is notable about {listed([*map(self.answer.label, self.answer.entities)])}"

    def sections(self) -> Iterator[Section]:
        answer = self.answer
        yield Section(text=verdict(answer), items=self._items(answer.findings))
        if hints := answer.hints:
            rest = len(hints) - _MOST_HINTS
            more = f" {rest:,} weaker ones are in the JSON and CSV output." if rest > 0 else ""
            text = f"Unusual, but among so many tests chance alone gives some like these.{more}"
            yield Section("Hints", text, self._items(hints[:_MOST_HINTS]))
        if answer.context:
            ways = [Item(way, self._some(peers)) for way, peers in peers_by_way(answer).items()]
            yield Section("Peers", peers_caveat(answer), ways)
        if answer.context and answer.metapaths:
            rows = [(f"{weight:.0%}", text) for text, weight in metapath_texts(answer)[:3]]
            yield Section(table=Table(("Weight", "How peers are linked"), rows))

    def evidence(self) -> Iterator[Section]:
        yield from super().evidence()
        ways = peers_by_way(self.answer).items()
        if blocks := [[way, *map(self.answer.label, peers)] for way, peers in ways]:
            yield Section("How each peer was found", blocks=blocks)

    def _some(self, peers: Sequence[str]) -> str:
        names = [self.answer.label(peer) for peer in peers[:_MOST_PEERS]]
        rest = len(peers) - len(names)
        return listed([*names, f"{rest:,} more"] if rest else names) + "."

    def _items(self, characteristics: Sequence[Characteristic]) -> list[Item]:
        return [Item(c.sentence, f"{title(c, self.answer)}; {figures(c)}") for c in characteristics]

    def data(self) -> dict[str, Any]:
        answer = self.answer
        return {
            "entities": answer.entities,
            "context": answer.context,
            "method": answer.method,
            "ranking": answer.ranking,
            "found_by": answer.found_by,
            "metapaths": [
                {"steps": [step._asdict() for step in metapath.steps], "weight": metapath.weight}
                for metapath in answer.metapaths
            ],
            "test": answer.test,
            "alpha": answer.alpha,
            "characteristics": [_data(found) for found in answer.characteristics],
            "sentences": [found.sentence for found in answer.findings],
        }

    def table(self) -> Table:
        answer = self.answer
        columns = ("predicate", "label", "inverse", "kind", "p_value", "p_corrected", "notable")
        rows = (
            (
                *(c.predicate, answer.label(c.predicate), c.inverse, c.kind),
                *(c.p_value, c.p_corrected, c.notable, c.sentence),
                "; ".join(
                    f"{bucket_name(b, answer)}: {len(b.members)}" for b in c.buckets if b.members
                ),
                "; ".join(f"{bucket_name(b, answer)}: {b.peers}" for b in c.buckets if b.peers),
            )
            for c in answer.characteristics
        )
        return Table((*columns, "sentence", "query_distribution", "context_distribution"), rows)

    def facts(self) -> Sequence[Triple]:
        return self.answer.facts

    def chart(self, caption: str = "") -> Page | None:
        return chart_page(self.answer, self.title(), caption)


def _data(found: Characteristic) -> dict[str, Any]:
    return {
        "predicate": found.predicate,
        "inverse": found.inverse,
        "kind": found.kind,
        "p_value": found.p_value,
        "p_corrected": found.p_corrected,
        "notable": found.notable,
        "computation": found.computation,
        "sentence": found.sentence,
        "buckets": [
            {"kind": bucket.kind, "value": bucket.value or None, "members": bucket.members}
            for bucket in found.buckets
        ],
        "query_distribution": [len(bucket.members) for bucket in found.buckets],
        "context_distribution": [bucket.peers for bucket in found.buckets],
        "omitted": found.omitted,
    }


REPORT = NotableReport
