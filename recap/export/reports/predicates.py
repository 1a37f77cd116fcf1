"""Predicates that are related to one."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from recap.e4s.relatedness import RelatedPredicates
from recap.export.report import Item, Report, Section, Table
from recap.remedies import Remedy


class PredicatesReport(Report[RelatedPredicates]):
    answer_type = RelatedPredicates

    def title(self) -> str:
        return f'Predicates related to "{self.answer.label(self.answer.predicate)}"'

    def sections(self) -> Iterator[Section]:
        answer = self.answer
        if answer.related:
            basis = "a sample of the graph" if answer.sampled else "the graph"
            yield Section(
                text=f"Scored from 0 to 1 by how alike {basis} uses them.",
                items=[
                    Item(answer.label(one.predicate), f"Score {one.score:.2f}. {one.predicate}")
                    for one in answer.related
                ],
            )
        elif not answer.complete:
            yield Section(text="None was found before the reading was cut short.")
        elif answer.sampled:
            yield self.advice(
                "None was found in a sample of the graph.", Remedy("try a larger {}", "budget")
            )
        else:
            yield Section(text="No other predicate shares a subject or an object with it.")

    def data(self) -> dict[str, Any]:
        return {
            "predicate": self.answer.predicate,
            "related": [asdict(one) for one in self.answer.related],
            "sampled": self.answer.sampled,
        }

    def table(self) -> Table:
        rows = (
            (rank, one.score, self.answer.label(one.predicate), one.predicate)
            for rank, one in enumerate(self.answer.related, 1)
        )
        return Table(("rank", "score", "label", "predicate"), rows)


REPORT = PredicatesReport
