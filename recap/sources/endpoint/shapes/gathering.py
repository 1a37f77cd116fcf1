"""Fetching the rest of every fact that some first triples are a part of."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor

from recap.model.answer import Cause
from recap.model.facts import Literal
from recap.run import Run
from recap.sources.base import Row
from recap.sources.endpoint.client import Client
from recap.sources.endpoint.jobs import Job, batched, batches, gather
from recap.sources.endpoint.shapes import starts
from recap.sources.endpoint.shapes.blanks import FIRST_BLANK, Blanks
from recap.sources.endpoint.shapes.marks import Signs, any_of
from recap.sources.endpoint.shapes.stored import (
    Stored,
    is_blank,
    is_named,
    labels_last,
    stored_in,
    token,
)
from recap.sources.shapes import dated_nodes
from recap.sources.shapes.wikibase.properties import direct_form
from recap.sources.sparql import checked_among, is_iri, term, values
from recap.vocabulary import TYPE

MOST_TRIPLES = 200_000
"""That one read may fetch."""
_MOST_ROUNDS = 16
_STAGE = "Reading facts"


class Gathering:
    """One read. Its triples are enough to fold by only if `run` stays whole.

    Nodes are kept as N-Triples terms. Each round sends all that the last one has called for.
    """

    def __init__(self, client: Client, signs: Signs, run: Run) -> None:
        self._client, self._signs, self._run = client, signs, run
        self.first: set[Stored] = set()
        """What the first queries gave, less the triples with blank nodes."""
        self._named: set[Stored] = set()
        self._blanks = Blanks(client, run, MOST_TRIPLES)
        self._blank_links: set[tuple[str, str, bool]] = set()
        """(IRI, predicate, backward), where that leads to a blank node."""
        self._entered: set[tuple[str, str, bool]] = set()
        self._to_examine: set[str] = set()
        self._inner: set[str] = set()
        self._details: set[str] = set()
        self._asked: dict[str, set[str]] = defaultdict(set)

    def start(self, jobs: Sequence[Job], within: Collection[str] | None = None) -> int:
        """The number of rows. `within` drops the triples that lead to no such IRI, or shape."""
        rows, pairs = 0, []
        for job, answer in gather(self._client, jobs, self._run, _STAGE):
            rows += len(answer)
            if job.about == starts.TRIPLES:
                self.first |= self._take(self._leading_to(within, map(stored_in, answer)))
            elif job.about == starts.PAIRS:
                pairs += answer
            elif self._take_nodes(answer):
                self._blanks.enter([starts.quoting(FIRST_BLANK, job.about, job.items)])
        self._take_pairs(pairs)
        self._to_examine |= {end for s, p, o in self.first if p[1:-1] != TYPE for end in (s, o)}
        if "statements" in self._signs:  # A singleton property is a statement itself.
            self._to_examine |= {predicate for _, predicate, _ in self.first}
        self._follow(self.first)
        return rows

    def finish(self, described: dict[str, list[Stored]]) -> list[Stored]:
        """All triples. `described` is what is known of predicates, and is added to."""
        for _ in range(_MOST_ROUNDS):
            if not (self._run.complete and self._advance()):
                break
            if len(self._named) + len(self._blanks.triples) > MOST_TRIPLES:
                self._give_up(f"take over {MOST_TRIPLES:,} triples to read")
        else:
            self._give_up("are spread over too long a chain of nodes")
        triples = self._named | self._blanks.triples
        if self._run.complete and (
            self._inner or self._blanks.triples or "wikibase" in self._signs
        ):
            triples |= self._background(triples, described)
        return sorted(triples)

    def _advance(self) -> bool:
        """False if there is nothing left to ask."""
        self._enter_blanks()
        marked = self._signs.marked or ()
        self._inner.update(node for node in self._to_examine if node[1:-1] in marked)
        inner = self._new("inner", self._inner)
        self._asked["details"] |= self._inner
        self._asked["examined"] |= self._inner
        jobs = [
            *starts.outward([*inner, *self._new("details", self._details)], most=MOST_TRIPLES),
            *starts.inward(inner, f"!({checked_among('?p', [TYPE])})", MOST_TRIPLES),
            *self._examining(self._new("examined", self._to_examine)),
        ]
        if not (jobs or self._blanks.waiting):
            return False
        fresh: set[Stored] = set()
        with ThreadPoolExecutor(1, thread_name_prefix="recap-blanks") as pool:
            blanks = pool.submit(self._blanks.advance) if self._blanks.waiting else None
            answers = list(gather(self._client, jobs, self._run, _STAGE))
        for job, rows in answers:
            if job.about == starts.TRIPLES:
                fresh |= self._take(map(stored_in, rows))
            else:
                self._take_nodes(rows)
        if blanks:
            blanks.result()
            fresh |= self._blanks.triples
            ends = (end for s, p, o in self._blanks.triples if p[1:-1] != TYPE for end in (s, o))
            self._to_examine.update(ends)
        self._follow(fresh)
        return True

    def _follow(self, triples: Collection[Stored]) -> None:
        """Note the nodes that these triples show to be parts of facts."""
        signs, used = self._signs, {predicate[1:-1] for _, predicate, _ in triples}
        inner, entering, chained, details = (
            marks.among(used)
            for marks in (signs.inner, signs.entering, signs.chained, signs.details)
        )
        details.update(dated_nodes.marks_among(used, signs.vocabulary))
        links = {s for s, p, _ in triples if p[1:-1] in chained}
        for subject, predicate, value in triples:
            iri = predicate[1:-1]
            if iri in inner:
                self._inner.add(subject)
            if iri in entering:
                self._inner.add(value)
            within = is_blank(subject) or subject in self._inner or subject in self._details
            if iri in details and within:
                self._details.add(value)
            if iri != TYPE and (subject in links or value in links):
                self._to_examine.update((subject, value))

    def _take(self, triples: Iterable[Stored]) -> set[Stored]:
        """Gives those with no blank node. The others only show where to look for blank nodes."""
        named, odd = set(), []
        for triple in triples:
            subject, predicate, value = triple
            if is_blank(subject) or is_blank(value):
                odd.append(triple)
                backward = is_blank(subject)
                self._blank_links.add((value if backward else subject, predicate, backward))
            else:
                named.add(triple)
        self._blanks.labels_last &= labels_last(self._client, odd)
        self._named |= named
        return named

    def _take_nodes(self, rows: Iterable[Row]) -> bool:
        """Each ?m is an inner node. True if any is blank."""
        nodes = [token(row, "m") for row in rows]
        self._inner.update(filter(is_named, nodes))
        self._blanks.labels_last &= labels_last(self._client, [nodes])
        return any(map(is_blank, nodes))

    def _take_pairs(self, rows: Sequence[Row]) -> None:
        self._take_nodes(rows)
        ends: dict[tuple[str, str], set[tuple[str, str]]] = defaultdict(set)
        for row in rows:
            if is_blank(token(row, "m")):
                ends[str(row["p"]), str(row["q"])].add((str(row["e"]), str(row["n"])))
        for (one, other), pairs in sorted(ends.items()):
            for some in batches({first for first, _ in pairs}):
                for others in batches({last for _, last in pairs}):
                    pattern = f"{FIRST_BLANK} {term(one)} ?e . {FIRST_BLANK} {term(other)} ?f"
                    test = starts.is_among("?f", others)
                    self._blanks.enter([f"{values('?e', some)} {pattern} FILTER({test})"])

    def _leading_to(self, within: Collection[str] | None, found: Iterable[Stored]) -> list[Stored]:
        triples = list(found)
        if within is None:
            return triples
        used = {predicate[1:-1] for _, predicate, _ in triples}
        deep = self._signs.chained.among(used) | self._signs.entering.among(used)
        deep -= self._signs.entering._replace(predicates=()).among(used)
        return [t for t in triples if is_blank(t[2]) or t[2][1:-1] in within or t[1][1:-1] in deep]

    def _enter_blanks(self) -> None:
        anchors: dict[tuple[str, bool], list[str]] = defaultdict(list)
        for node, predicate, backward in self._blank_links - self._entered:
            anchors[predicate, backward].append(node)
        self._entered |= self._blank_links
        for (predicate, backward), nodes in sorted(anchors.items()):
            for link in map(term, self._nameable([predicate])):
                pattern = f"{FIRST_BLANK} {link} ?e ." if backward else f"?e {link} {FIRST_BLANK} ."
                groups = batches(self._nameable(nodes))
                self._blanks.enter(f"{values('?e', some)} {pattern}" for some in groups)

    def _examining(self, nodes: Sequence[str]) -> list[Job]:
        marks, marked = self._signs.examined, self._signs.marked
        if marked is not None:
            return []

        def write(items: Sequence[str]) -> str:
            test = any_of(marks, "?p", "?o")
            return f"SELECT DISTINCT ?m {{ {values('?m', items)} ?m ?p ?o FILTER({test}) }}"

        return batched(Job(write, nodes, binds=["m"])) if any(marks) else []

    def _background(self, triples: set[Stored], described: dict[str, list[Stored]]) -> set[Stored]:
        """The words for predicates, and whether the neighbours of a dated node have names."""
        vocabulary, declaring = self._signs.vocabulary, self._signs.declaring
        used = {predicate[1:-1] for _, predicate, _ in triples}
        used |= set(map(direct_form, used))
        naming = checked_among("?p", vocabulary.giving("name"))
        english = f'({naming} && (LANG(?o) = "" || LANGMATCHES(LANG(?o), {term(Literal("en"))})))'

        def properties(items: Sequence[str]) -> str:
            test = f"{any_of(declaring, '?q')} && ({any_of(declaring, '?p')} || {english})"
            own = f"{values('?e', items)} ?s ?q ?e . ?s ?p ?o FILTER({test})"
            return f"SELECT DISTINCT ?e ?s ?p ?o {{ {own} }}"

        new = [iri for iri in used - described.keys() if is_iri(iri)]
        jobs = starts.outward(new, english)
        if any(declaring):
            jobs += batched(Job(properties, new, binds=["e", "s", "p", "o"]))
        found: dict[str, list[Stored]] = {iri: [] for iri in new}
        dating = dated_nodes.marks_among(used, vocabulary) if self._signs.dating else {}
        dated = {s for s, p, _ in triples if p[1:-1] in dating}
        near = {end for s, _, o in triples if s in dated or o in dated for end in (s, o)}
        names: set[Stored] = set()
        naming_jobs = starts.outward(self._nameable(near), naming)
        for _, rows in gather(self._client, [*jobs, *naming_jobs], self._run, _STAGE):
            for row in rows:
                if not is_blank((triple := stored_in(row))[0]):
                    found.get(str(row.get("e", row["s"])), []).append(triple)
                    names.add(triple)
        if self._run.complete:
            described.update(found)
        return names.union(*(described.get(iri, ()) for iri in used))

    def _new(self, purpose: str, nodes: set[str]) -> list[str]:
        new = nodes - self._asked[purpose]
        self._asked[purpose] |= new
        return self._nameable(new)

    def _nameable(self, nodes: Iterable[str]) -> list[str]:
        return sorted(iri for node in nodes if is_named(node) and is_iri(iri := node[1:-1]))

    def _give_up(self, problem: str) -> None:
        self._run.gap(
            Cause.BUDGET,
            f"The facts around some entities of {self._client.url} {problem}, so some are missing.",
        )
