"""The numbered facts of a report, each with where it is stored."""

from collections.abc import Iterable, Iterator, Sequence

from recap.case.board import Board, KeptEdge
from recap.case.report.document import Block, Grid, Line, Row, Span, body, small
from recap.case.report.record import day_of, graphs_text
from recap.export.fact_forms import places, said_of, triple_text
from recap.model.facts import Edge, Evidence, Fact, Meaning, Standing, Triple
from recap.model.text import counted, listed
from recap.vocabulary import PREFIXES
from recap.wording.paths import Teller

_MOST_APART = 25
"""Of the facts of one link, so many are told one by one. The rest give only their places."""
_MOST_TRIPLES = 12


class Sources:
    """A fact gets its number when it is first cited. Twin predicates share one."""

    def __init__(self, board: Board) -> None:
        self._board, self._words = board, board.words
        self._teller = Teller(board.words)
        self._twins: dict[Edge, list[KeptEdge]] = {}
        for each in board.edges:
            self._twins.setdefault(self._words.same_fact(each.edge), []).append(each)
        self._numbers: dict[Edge, int] = {}
        self._prefixes: set[str] = set()

    def __len__(self) -> int:
        return len(self._twins)

    def cite(self, edges: Iterable[Edge]) -> list[Span]:
        """Such as " [1, 2]", and a warning if any of them has gone."""
        kept = [self._board.kept[edge] for edge in edges if edge in self._board.kept]
        same = dict.fromkeys(self._words.same_fact(each.edge) for each in kept)
        numbers = sorted(self._numbers.setdefault(fact, len(self._numbers) + 1) for fact in same)
        spans = []
        for place, number in enumerate(numbers):
            spans.append(Span(",\u00a0" if place else " [", "muted"))
            spans.append(Span(str(number), link=f"fact-{number}"))
        spans += [Span("]", "muted")] * bool(numbers)
        if gone := [str(self._numbers[fact]) for fact in same if self._gone(fact)]:
            which = f"fact{'s' * (len(gone) > 1)}\u00a0{listed(gone)}"
            spans.append(Span(f" The graph has ceased to state {which}.", "warning"))
        return spans

    def uncited(self) -> list[Line]:
        """A sentence for each fact that nothing has cited so far, which cites it."""
        left = [fact for fact in self._twins if fact not in self._numbers]
        edges = ([each.edge for each in self._twins[fact]] for fact in left)
        return [body(self.sentence(own), *self.cite(own)) for own in edges]

    def sentence(self, edges: Sequence[Edge]) -> str:
        return self._teller.sentence([edges], most=len(edges))

    @property
    def gone(self) -> int:
        return sum(bool(self._gone(fact)) for fact in self._twins)

    def documents(self) -> list[str]:
        """The files and endpoints that hold the facts."""
        held = (self._evidence(each, fact) for each in self._board.edges for fact in each.facts)
        return list(dict.fromkeys(one.document for evidence in held for one in evidence))

    def blocks(self) -> Iterator[Block]:
        rows = [self._row(number, fact) for fact, number in self._numbers.items()]
        yield Grid({"No.": 0.06, "Fact": 0.45, "Source": 0.49}, rows)
        if used := sorted(self._prefixes & PREFIXES.keys()):
            meanings = [f"“{prefix}:” as {PREFIXES[prefix]}" for prefix in used]
            yield small(f"In the triples, read {listed(meanings)}")

    def _gone(self, fact: Edge) -> str:
        return min(each.gone for each in self._twins[fact])

    def _row(self, number: int, same: Edge) -> Row:
        twins = self._twins[same]
        told = [body(self.sentence([each.edge for each in twins]))]
        if gone := self._gone(same):
            told.append(small(Span(f"Gone from the graph by {day_of(gone)}.", "warning")))
        lines = [line for each in twins for line in self._stored(each)]
        return Row([[body(str(number))], told, lines], f"fact-{number}")

    def _stored(self, kept: KeptEdge) -> Iterator[Line]:
        for fact in kept.facts[:_MOST_APART]:
            evidence = self._evidence(kept, fact)
            yield body(places(evidence) or "Not recorded")
            # The sentence sums several facts up, and tells only the usual qualifiers.
            untold = fact.values(Meaning.OTHER) or fact.standing is not Standing.ASSERTED
            if (len(kept.facts) > 1 or untold) and (said := said_of(fact, self._words.label)):
                yield small(said[0].upper() + said[1:])
            triples = list(dict.fromkeys(each.triple for each in evidence if each.triple))
            for triple in triples[:_MOST_TRIPLES]:
                text = triple_text(triple)
                self._prefixes.update(w.rpartition("^^")[2].partition(":")[0] for w in text.split())
                yield Line([Span(text)], "code")
            if len(triples) > _MOST_TRIPLES:
                yield small(f"And {counted(len(triples) - _MOST_TRIPLES, 'more triple')}.")
        if rest := kept.facts[_MOST_APART:]:
            where = places(one for fact in rest for one in self._evidence(kept, fact))
            yield small(f"And {counted(len(rest), 'more fact')}, in {where}.")

    @staticmethod
    def _evidence(kept: KeptEdge, fact: Fact) -> Sequence[Evidence]:
        """Early saved work tells only which graph answered."""
        if fact.evidence or not kept.graphs:
            return fact.evidence
        return [Evidence(graphs_text(kept.graphs), Triple(*kept.edge))]
