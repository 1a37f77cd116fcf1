"""Putting the parts of a property graph together."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from recap import vocabulary as v
from recap.model.arrays import Ints, Mask, distinct
from recap.model.text import counted
from recap.run import Run
from recap.sources.collector import Collector, QualifierColumn
from recap.sources.files.heap import release_freed
from recap.sources.property_graph import iris
from recap.sources.property_graph.batches import RELATION_IDS, EdgeBatch, NodeBatch
from recap.sources.property_graph.columns import EMPTY
from recap.sources.property_graph.ids import Ids
from recap.sources.property_graph.literals import BATCH, number_texts
from recap.sources.property_graph.part import UNNAMED_RELATION, Part
from recap.sources.property_graph.repeats import Facts, drop_repeats
from recap.sources.property_graph.spaces import Spaces
from recap.sources.property_graph.terms import Terms
from recap.sources.reports import DocumentReport
from recap.vocabulary import public

_SAMPLE = 1000


class PropertyGraph:
    """Readers add nodes and edges to its parts in any order, and `finish` joins them by id."""

    def __init__(self, collector: Collector, vocabulary: v.Vocabulary) -> None:
        self.parts: list[Part] = []
        self.meant: dict[str, str] = {}
        """Once finished: the terms of public graphs that some minted IRIs stand for."""
        self._collector, self._vocabulary = collector, vocabulary
        self._ids = Ids(collector.nodes)

    def part(self, form: str, name: str, short_name: str, sheet: str = "") -> Part:
        """For one document in the format `form`. `name` is for messages."""
        report = DocumentReport(short_name, sheet, form)
        self.parts.append(Part(name, report, self._collector.nodes, self._ids, self._vocabulary))
        return self.parts[-1]

    def are_ids(self, texts: Sequence[str]) -> Mask:
        """Whether each has been met as the id of a node, or as an end of an edge."""
        return self._ids.find(texts) > EMPTY

    def are_known(self, texts: Sequence[str]) -> Mask:
        """Whether each has been met as an id, a name or another text."""
        return self.are_ids(texts) | self._collector.nodes.has_texts(texts)

    def relations(self) -> set[str]:
        return {text for _, batch in self._edges() for text in batch.relations.texts()}

    def finish(self, run: Run) -> None:
        """Hand everything to the collector."""
        of_terms = self._ids.find(sorted(self._term_texts()))
        terms = Terms(self._collector, self._vocabulary, self._term_names(of_terms))
        spaces = Spaces(self.parts, self._ids, self._collector.nodes)
        self._collector.start_document(self.parts[0].report.document)
        terms.survey([batch for _, batch in self._edges()], self._has_wikidata_ids())
        self.meant = terms.meant
        every = []
        for part in self.parts:
            run.check()
            every += [self._facts(part, batch, terms, spaces) for batch in part.edge_batches]
            part.edge_batches = []
        entities = {batch: spaces.of_nodes(batch) for _, batch in self._nodes()}
        repeating = self._drop_repeats(every, entities, terms)
        self._describe_all(every, entities, repeating, of_terms, terms)
        for part in self.parts:
            part.node_batches = []
        del self._ids, spaces, entities
        while every:
            release_freed()
            self._hand_over(every.pop(0))
        release_freed()

    def _nodes(self) -> list[tuple[Part, NodeBatch]]:
        pairs = ((part, batch) for part in self.parts for batch in part.node_batches)
        return [(part, batch) for part, batch in pairs if batch.space != RELATION_IDS]

    def _edges(self) -> list[tuple[Part, EdgeBatch]]:
        return [(part, batch) for part in self.parts for batch in part.edge_batches]

    def _term_texts(self) -> set[str]:
        """Those that a table of names may name."""
        headings = {said.heading for _, batch in self._nodes() for said in batch.said}
        headings |= {each.heading for _, batch in self._edges() for each in batch.qualifiers}
        return self.relations() | set(filter(public.claim_of, headings))

    def _term_names(self, of_terms: Ints) -> dict[str, list[int]]:
        """Relation 0 is not entity 0, so a table of entities names no id that is also an end."""
        ends = np.zeros(len(self._ids), dtype=np.bool_)
        for _, edges in self._edges():
            ends[edges.source.ids] = ends[edges.target.ids] = True
        of_terms = of_terms[of_terms != EMPTY]
        apart = of_terms[~ends[of_terms] | self._ids.are_universal(of_terms)]
        apart = apart[[not text.isdecimal() for text in self._ids.texts(apart)]]
        names = defaultdict(list)
        for batch in (batch for part in self.parts for batch in part.node_batches):
            wanted = np.isin(batch.ids, of_terms if batch.space == RELATION_IDS else apart)
            for rows, values, predicate, _ in batch.said:
                own = wanted[rows] & (predicate == v.LABEL)
                for text, name in zip(
                    self._ids.texts(batch.ids[rows[own]]), values[own], strict=True
                ):
                    names[text].append(int(name))
        return names

    def _has_wikidata_ids(self) -> bool:
        ids = [self._ids.texts(batch.source.ids[:_SAMPLE]) for _, batch in self._edges()]
        texts = [text for own in ids for text in own]
        return 2 * sum(public.is_item(public.WIKIDATA + text) for text in texts) > len(texts)

    def _facts(self, part: Part, batch: EdgeBatch, terms: Terms, spaces: Spaces) -> Facts:
        triples = np.empty((len(batch.rows), 3), dtype=np.int32, order="F")
        triples[:, 0] = spaces.of_end(batch.source, batch, part)
        triples[:, 1] = terms.predicates(batch)
        triples[:, 2] = spaces.of_end(batch.target, batch, part)
        qualifiers = []
        for kind, heading, rows, values in batch.qualifiers:
            if (referring := values < EMPTY).any():
                values[referring] = spaces.of_references(-2 - values[referring], part)
            column = terms.number(iris.COLUMNS, heading)
            qualifiers.append(QualifierColumn(kind, column, values, rows))
        return Facts(part, triples, batch.rows, batch.undirected, qualifiers)

    def _drop_repeats(
        self, every: list[Facts], entities: dict[NodeBatch, Ints], terms: Terms
    ) -> set[Part]:
        """The parts that have no fact left."""
        if len({facts.part.report.format for facts in every}) < 2:
            return set()
        nodes = self._collector.nodes
        unnamed = nodes.iri(iris.RELATIONS + iris.local_names([UNNAMED_RELATION])[0])
        minted, ids = self._ids.minted()
        own_ids = number_texts(nodes, self._ids.texts(ids))
        called = np.arange(len(nodes), dtype=np.int32)
        called[minted] = own_ids
        for batch, own in entities.items():
            called[own[batch.names != EMPTY]] = batch.names[batch.names != EMPTY]
        dropped = drop_repeats(every, called, unnamed)
        for part, (count, other) in dropped.items():
            part.leave_unread(f"{counted(count, 'link')} that {other.report.title} has too")
        return dropped.keys() - {facts.part for facts in every if len(facts.rows)}

    def _describe_all(
        self,
        every: list[Facts],
        entities: dict[NodeBatch, Ints],
        repeating: set[Part],
        of_terms: Ints,
        terms: Terms,
    ) -> None:
        present = self._collector.nodes.marks(
            *(facts.triples[:, end] for facts in every for end in (0, 2)),
            *(qualifier.values for facts in every for qualifier in facts.qualifiers),
        )
        for part, batch in self._nodes():
            if not (batch.only_names or part in repeating):
                # A relation's row in a table of names is no entity.
                present[entities[batch][~np.isin(batch.ids, of_terms)]] = True
        named = []
        described, unused = defaultdict(list), defaultdict(list)
        for part, batch in self._nodes():
            kept = present[entities[batch]]
            named += self._describe(part, batch, entities[batch], kept, terms)
            described[part].append(entities[batch][kept])
            unused[part].append(batch.ids[~kept & ~np.isin(batch.ids, of_terms)])
        for part, own in described.items():
            part.report.entities = len(distinct(np.concatenate(own)))
            if (count := len(distinct(np.concatenate(unused[part])))) and part not in repeating:
                part.leave_unread(f"the names of {counted(count, 'id')} that no other row has")
        self._label_by_id(present, named)

    def _describe(
        self, part: Part, batch: NodeBatch, entities: Ints, kept: Mask, terms: Terms
    ) -> list[Ints]:
        """State what the batch says of the `kept` rows, and give the entities that it names."""
        named = []
        self._collector.start_document(part.report.document)
        for rows, values, predicate, heading in batch.said:
            subjects = entities[rows[kept[rows]]]
            if not len(subjects):
                continue
            number = terms.number(iris.COLUMNS, heading) if heading else None
            self._state(subjects, predicate if number is None else number, values[kept[rows]])
            named += [subjects] if predicate == v.LABEL else []
        if batch.types:
            rows, types = batch.types.take(kept).items()
            classes = types.spread([terms.number(iris.TYPES, text) for text in types.texts()])
            self._state(entities[kept][rows], v.TYPE, classes)
        return named

    def _label_by_id(self, present: Mask, named: list[Ints]) -> None:
        """An id is the label of an entity that has no other, and else one more way to find it."""
        nodes = self._collector.nodes
        entities, ids = self._ids.minted()
        entities, ids = entities[present[entities]], ids[present[entities]]
        has_name = nodes.marks(*named)[entities]
        for start in range(0, len(ids), BATCH):
            some = slice(start, start + BATCH)
            texts, hidden = number_texts(nodes, self._ids.texts(ids[some])), has_name[some]
            self._state(entities[some][hidden], iris.ID, texts[hidden])
            self._state(entities[some][~hidden], v.LABEL, texts[~hidden])

    def _state(self, subjects: Ints, predicate: str | int, values: Ints) -> None:
        if len(subjects):
            number = (
                self._collector.nodes.iri(predicate) if isinstance(predicate, str) else predicate
            )
            columns = np.broadcast_arrays(subjects, number, values)
            self._collector.add_triples(np.stack(columns, axis=1))

    def _hand_over(self, facts: Facts) -> None:
        report = facts.part.report
        report.links += len(facts.rows)
        self._collector.start_document(report.document)
        self._collector.add_facts(
            facts.triples,
            facts.rows,
            facts.qualifiers,
            undirected=facts.undirected,
            sheet=report.sheet,
        )
