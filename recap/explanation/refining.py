"""Choosing again among the paths already found, so that the answer equals the fresh question's."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Protocol

from recap.errors import UsageError
from recap.explanation.best import entities_to_price
from recap.explanation.evidence import Evidence
from recap.explanation.filter_names import Resolver, with_iris
from recap.explanation.filters import in_group, passing
from recap.explanation.selection import Basis
from recap.explanation.strategies import choose
from recap.explanation.view import View
from recap.model.arrays import Ints

if TYPE_CHECKING:
    from recap.explanation.explanation import Explanation

_UNNAMED = "Some names were not read with this answer, and are spelt from their IRIs."


class Reader(Resolver, Protocol):
    """The graph that an answer came from."""

    @property
    def in_reach(self) -> bool: ...

    def detailed(self, answer: "Explanation") -> "Explanation":
        """As if it had been asked with `details`."""

    def refined(self, answer: "Explanation", view: View) -> "Explanation": ...


class NotReadError(UsageError):
    def __init__(self, what: str, needs: str) -> None:
        super().__init__(
            f"{what} needs the {needs} of entities, which were not read with this answer, and its "
            "graph is closed or was not saved with it. Ask the question again, with details."
        )


def refined(answer: "Explanation", changes: Mapping[str, Any]) -> "Explanation":
    reader = answer.reader if answer.reader and answer.reader.in_reach else None
    if changes.get("hidden_types") and not answer.evidence.details:
        if not reader:
            raise NotReadError("Hiding a type", "types")
        answer = reader.detailed(answer)
    view = replace(answer.view, **with_iris(changes, answer, reader))
    if reader:
        return reader.refined(answer, view)
    answer = from_what_was_read(answer, view)
    if lacks_names(answer) and _UNNAMED not in answer.completeness.notes:
        notes = (*answer.completeness.notes, _UNNAMED)
        return replace(answer, completeness=replace(answer.completeness, notes=notes))
    return answer


def from_what_was_read(answer: "Explanation", view: View) -> "Explanation":
    """Raises `NotReadError` where a guess at a degree could change the answer unnoticed."""
    evidence = answer.evidence
    if not (evidence.details or evidence.degrees.keys() >= set(entities_to_limit(evidence, view))):
        raise NotReadError("max_degree", "degrees")
    rows = passing(evidence, view)
    basis = Basis(evidence.among(rows), rows)
    if answer.complete and not evidence.details:
        priced = entities_to_price(basis.evidence, view, offered(answer, view, basis))
        if not evidence.degrees.keys() >= set(priced):
            raise NotReadError("The strategy 'best'", "degrees")
    return chosen_from(basis, answer, view)


def entities_to_limit(evidence: Evidence, view: View) -> list[str]:
    """Those whose degrees `max_degree` needs."""
    if view.max_degree is None:
        return []
    return evidence.inner_entities(passing(evidence, replace(view, max_degree=None)))


def offered(answer: "Explanation", view: View, basis: Basis) -> Ints:
    """The places in the basis that the strategy may choose from."""
    return basis.places(in_group(answer.evidence, view.group, basis.rows))


def chosen_from(basis: Basis, answer: "Explanation", view: View) -> "Explanation":
    rows = in_group(answer.evidence, view.group, basis.rows)
    own = None if basis.evidence is answer.evidence else basis
    return replace(answer, view=view, passing=rows, selection=choose(basis, view, rows), basis=own)


def lacks_names(answer: "Explanation") -> bool:
    return not answer.evidence.details and not answer.labels.keys() >= set(answer.shown_terms)
