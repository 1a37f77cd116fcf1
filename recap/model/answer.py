"""What every answer carries: whether it is whole, and names for its IRIs."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import TYPE_CHECKING, Any, ClassVar

from recap.model.asked import Asked
from recap.model.facts import Edge, Fact
from recap.model.glossary import Glossary
from recap.model.ledger import Ledger
from recap.model.omissions import LeftOut
from recap.model.scope import Narrowing, Scope
from recap.model.text import readable
from recap.remedies import Part, Remedy, Voice, remedies_in, worded

if TYPE_CHECKING:
    import networkx as nx
    import rdflib


class Cause(StrEnum):
    """Why something is missing from an answer.

    Attributes:
        ROW_CAP: The server cut its reply.
        TIMEOUT: The question's time ran out, or the server's.
        PATH_LIMIT: There are more paths than `max_paths`.
        BUDGET: A limit on the work was reached, such as `budget` or `sample`.
        CANCELLED: `cancel` was set.
        FAILURE: A query failed.
        SKIPPED: Some of the data cannot be read, however often it is asked for.
    """

    ROW_CAP = "row-cap"
    TIMEOUT = "timeout"
    PATH_LIMIT = "path-limit"
    BUDGET = "budget"
    CANCELLED = "cancelled"
    FAILURE = "failure"
    SKIPPED = "skipped"


@dataclass(frozen=True, order=True)
class Gap:
    """One reason why an answer is partial.

    Attributes:
        cause: Its kind.
        message: The reason and its remedies, as sentences for the user.
        parts: The message before it was worded.
    """

    cause: Cause
    message: str
    parts: tuple[Part, ...] = field(default=(), compare=False, repr=False)

    def __post_init__(self) -> None:
        if not self.parts:
            object.__setattr__(self, "parts", (self.message,))

    @property
    def remedies(self) -> tuple[Remedy, ...]:
        """The settings and questions that the message suggests."""
        return remedies_in(self.parts)


@dataclass(frozen=True)
class Completeness:
    """`gaps` make an answer partial; `notes` are worth telling but leave it whole."""

    gaps: tuple[Gap, ...] = ()
    notes: tuple[str, ...] = ()
    note_parts: dict[str, tuple[Part, ...]] = field(default_factory=dict, compare=False, repr=False)
    """Each note that has a remedy, as it was before it was worded."""

    @property
    def complete(self) -> bool:
        """Whether there is no gap."""
        return not self.gaps

    @property
    def warnings(self) -> tuple[str, ...]:
        """The messages of the gaps, then the notes."""
        return tuple(gap.message for gap in self.gaps) + self.notes

    def parts_of(self, note: str) -> tuple[Part, ...]:
        """One of `notes` as it was before it was worded."""
        return self.note_parts.get(note, (note,))

    def worded(self, voice: Voice) -> "Completeness":
        """With every remedy in the words of a front end."""
        notes = {worded(parts, voice): parts for parts in map(self.parts_of, self.notes)}
        return Completeness(
            tuple(replace(gap, message=worded(gap.parts, voice)) for gap in self.gaps),
            tuple(notes),
            {note: parts for note, parts in notes.items() if remedies_in(parts)},
        )


@dataclass(frozen=True, kw_only=True)
class Answer:
    """Base of every result. A partial answer raises nothing, so check `complete`.

    Attributes:
        kind: The question it answers: the name of its command, and of its report module.
        completeness: Its `gaps`, each with a `cause`, a `message` and `remedies`; and its `notes`.
        graphs: The sources that were asked, as `open_graph` would take them again.
        labels: The graph's own names, by IRI.
        glossary: What its sentences need beside the labels.
        scope: The `during`, `dated_only`, `concurrent` and `as_stored` that it was asked with.
        narrowing: What it was asked to leave out, such as `ignore`, `avoid` and `max_degree`.
        ledger: The facts behind its edges, which `facts_of` gives.
        left_out: Where there is no path: the `omissions` that would give one, each with its
            `obstacles`, `edges`, `message` and `remedies`.
        asked: The `method`, `arguments`, `settings` and `date` of the call that gave it.

    Example:
        >>> answer = graph.paths("Fritz Lang", "Thea von Harbou", max_paths=1)
        >>> answer.complete, answer.completeness.gaps[0].cause is recap.Cause.PATH_LIMIT
        (False, True)
    """

    kind: ClassVar[str]

    completeness: Completeness = Completeness()
    graphs: tuple[str, ...] = ()
    labels: dict[str, str] = field(default_factory=dict, repr=False)
    glossary: Glossary = field(default_factory=Glossary, repr=False, compare=False)
    scope: Scope = field(default=Scope(), repr=False)
    narrowing: Narrowing = field(default=Narrowing(), repr=False, compare=False)
    ledger: Ledger = field(default_factory=Ledger, repr=False, compare=False)
    left_out: LeftOut = field(default=LeftOut(), repr=False)
    asked: Asked | None = field(default=None, repr=False, compare=False)

    @property
    def complete(self) -> bool:
        """False when anything was cut, failed or cancelled; `warnings` then says what."""
        return self.completeness.complete

    @property
    def warnings(self) -> tuple[str, ...]:
        """Why it is partial, then any notes and what was `left_out`, which leave it whole."""
        return (*self.completeness.warnings, *(each.message for each in self.left_out.omissions))

    def label(self, iri: str) -> str:
        """A name to show. Namesakes in this answer are told apart.

        Args:
            iri: An entity, predicate or class. If the answer has no name for it, one is made up
                from the IRI.

        Example:
            >>> answer = graph.explain("demo:Fritz_Lang", "demo:Thea_von_Harbou")
            >>> answer.label(answer.entities[0])
            'Fritz Lang'
        """
        given = self.glossary.names.get(iri) or self.labels.get(iri)
        return given or self.ledger.labels.get(iri) or readable(iri)

    def facts_of(self, edge: Sequence[str]) -> tuple[Fact, ...]:
        """The facts behind an edge, by date, and then any that deny it.

        Each has a `period`, `qualifiers`, a `standing` and its `evidence`.

        Args:
            edge: The subject, predicate and object of one of this answer. In a union, that of a
                path's step.

        Example:
            >>> answer = graph.paths("Alan Turing", "University of Manchester", k=1)
            >>> [str(fact.period) for fact in answer.facts_of(answer[0].edges[0])]
            ['1948..1954']
        """
        return self.ledger.of(Edge(*edge))

    def to_rdflib(self) -> "rdflib.Graph":
        """The triples behind it, with their labels. A qualified fact is also an rdf:Statement.

        Example:
            >>> answer = graph.paths("Fritz Lang", "Thea von Harbou", k=1, labels=True)
            >>> "Fritz Lang" in map(str, answer.to_rdflib().objects())
            True
        """
        from recap.export import objects

        return objects.to_rdflib(self)

    def to_networkx(self) -> "nx.MultiDiGraph[str]":
        """The facts behind it, as a directed multigraph with an edge for each.

        A node is an IRI, and has a `label`. An edge has its `predicate`, that one's `label`, and
        the fact's dates and qualifiers. The graph has `complete` and `warnings`.

        Example:
            >>> network = graph.paths("Alan Turing", "University of Manchester", k=1).to_networkx()
            >>> [start for _, _, start in network.edges(data="start")]
            ['1948']
        """
        from recap.export import objects

        return objects.to_networkx(self)

    def to_records(self, *, facts: bool = False) -> list[dict[str, Any]]:
        """A dictionary for each result, under the headings of the CSV format, for a data frame.

        Args:
            facts: Give one for each fact behind the answer instead: its `source`, `relation` and
                `target` by name, their IRIs, and its dates and qualifiers.

        Example:
            >>> graph.explain("Fritz Lang", "Thea von Harbou").to_records()[0]["length"]
            1
        """
        from recap.export import objects

        return objects.fact_records(self) if facts else objects.result_records(self)

    def _repr_html_(self) -> str:
        """What Jupyter shows."""
        from recap.export import objects

        return objects.to_html(self)
