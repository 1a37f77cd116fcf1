"""Who answers a query: yes, no, or not known from what could be read."""

from collections.abc import Iterable, Sequence, Set
from contextlib import suppress
from datetime import datetime

from recap import vocabulary as v
from recap.compare.facts import Facts, in_order, is_type, reverse
from recap.compare.query import Atom, Query, Step, X
from recap.compare.reading import Reader
from recap.compare.sparql import sparql
from recap.errors import UsageError
from recap.model.facts import Literal, Role, Term
from recap.run import Run
from recap.sources.abilities import Ability

Verdict = bool | None

MOST_STEPS = 300_000
MOST_CANDIDATES = 20_000
_MOST_STARTS = 4
_MOST_SENT = 40
MOST_LISTED = 5_000
_ENOUGH = 1_000
_FEW = 200
_MOST_ROUNDS = 12
_COMMON = 10_000
"""How many entities to expect behind a type or a literal."""


def decide(
    questions: Sequence[tuple[Query, Term]], reader: Reader, steps: int = MOST_STEPS
) -> list[Verdict]:
    """Whether each entity answers its query, reading in rounds what is needed to tell."""
    verdicts: list[Verdict] = [None] * len(questions)
    for _ in range(_MOST_ROUNDS):
        matcher = Matcher(reader.facts, reader.run, steps)
        for place, (query, entity) in enumerate(questions):
            if verdicts[place] is None:
                verdicts[place] = matcher.answers(query, entity)
        steps = matcher.steps_left
        if None not in verdicts or steps <= 0 or not reader.read_roles(matcher.wanted):
            break
    return verdicts


def answers(query: Query, reader: Reader) -> tuple[list[str], bool]:
    """(entities that answer the query, whether there can be no others)."""
    if (listed := _ask_endpoint(query, reader)) is not None:
        return listed
    candidates, whole = _candidates(query, reader)
    entities = sorted(entity for entity in candidates if isinstance(entity, str))
    verdicts = decide([(query, entity) for entity in entities[:MOST_CANDIDATES]], reader)
    found = [entity for entity, verdict in zip(entities, verdicts, strict=False) if verdict]
    return found, whole and None not in verdicts and len(entities) <= MOST_CANDIDATES


def _ask_endpoint(query: Query, reader: Reader) -> tuple[list[str], bool] | None:
    """A short query is answered better by the server than by downloading its candidates."""
    source = reader.source
    if len(query) > _MOST_SENT or not source.can(Ability.WALKS, reader.run):
        return None
    if source.queries_miss_facts(reader.run) or source.rule.during or source.rule.dated_only:
        return None
    attempt = reader.run.part(0.3, optional=True)
    try:
        text = sparql(query, reader.facts.twins.stored_as, without_blanks=True)
        rows = source.select(f"{text}LIMIT {MOST_LISTED}", attempt)
    except UsageError:
        return None
    values = [row.get("x") for row in rows]
    iris = {value for value in values if isinstance(value, str)}
    found = sorted(set(source.canonical(iris, attempt).values()))
    # An engine that leaves out the entities which the query was made from has misread it.
    sound = len(rows) == MOST_LISTED or set(query.witnesses[X]) <= set(found)
    return (found, len(rows) < MOST_LISTED) if attempt.complete and sound else None


def _candidates(query: Query, reader: Reader) -> tuple[Set[Term], bool]:
    """Walk to X from the constants that are likely to let the fewest entities through."""
    facts = reader.facts

    def breadth(start: Atom) -> tuple[bool, float]:
        size = 1.0
        for variable in {a.other for a in query.way_to(start.variable)}:
            members = query.witnesses[variable] if isinstance(variable, int) else ()
            size *= 1 + max((facts.degrees.get(str(m), 1) for m in members), default=1)
        if not isinstance(start.other, str):
            return isinstance(start.other, int), size * _COMMON
        if is_type(start.role):  # The fewer of its members have been met, the rarer a class is.
            return False, size * (_COMMON + len(facts.values(start.other, reverse(start.role))))
        return False, size * facts.degrees.get(start.other, 1)

    narrowed: Set[Term] | None = None
    some: set[Term] = set()
    for start in sorted(query.atoms, key=breadth)[:_MOST_STARTS]:
        if narrowed is not None and (len(narrowed) <= _ENOUGH or isinstance(start.other, int)):
            break
        # One broad start must leave something for the next, and for checking the candidates.
        held_back, reader.left = reader.left - reader.left // 3, reader.left // 3
        found, whole = _behind(start, query, reader)
        reader.left += held_back
        some |= found
        if whole:
            narrowed = found if narrowed is None else narrowed & found
    return (some, False) if narrowed is None else (narrowed, True)


def _behind(start: Atom, query: Query, reader: Reader) -> tuple[set[Term], bool]:
    facts = reader.facts
    variable, role, other = start
    if isinstance(other, int):
        forms = facts.twins.stored_as(role)
        read = {
            p: reader.read_predicate(p) for p in dict.fromkeys(form.predicate for form in forms)
        }
        found = {t.object if inverse else t.subject for p, inverse in forms for t in read[p]}
        whole = read.keys() <= facts.whole_predicates
    else:
        found, whole = _follow({other}, reverse(role), reader)
    while variable != X:
        parent = query.parents[variable]
        role = next(role for role, other in query.links[variable] if other == parent)
        found, all_read = _follow(found, role, reader)
        variable, whole = parent, whole and all_read
    return found, whole


def _follow(starts: Set[Term], role: Role, reader: Reader) -> tuple[set[Term], bool]:
    facts = reader.facts
    unread = [start for start in in_order(starts) if not facts.whole(start, role)]
    reader.read_roles([(start, role) for start in unread[:MOST_CANDIDATES]])
    ends = {end for start in starts for end in facts.values(start, role)}
    return ends, all(facts.whole(start, role) for start in unread)


class Matcher:
    """Three-valued matching on `facts`. `wanted` is what would settle the open verdicts."""

    def __init__(self, facts: Facts, run: Run, steps: int = MOST_STEPS) -> None:
        self.wanted: set[tuple[Term, Role]] = set()
        self.steps_left = steps
        self._facts = facts
        self._run = run
        self._open: list[tuple[Term, Role]] = []
        self._known: dict[tuple[int, tuple[Term, ...]], Verdict] = {}
        self._queries: set[Query] = set()
        """Kept alive, because `_known` goes by the identity of their steps."""

    def answers(self, query: Query, entity: Term) -> Verdict:
        self._queries.add(query)
        self._open = []
        verdict = self._fits(query.plan, {X: entity})
        if verdict is None:
            self.wanted.update(self._open)
        return verdict

    def _fits(self, step: Step, bound: dict[int, Term]) -> Verdict:
        self.steps_left -= 1
        if self.steps_left % 1000 == 0 and self._run.should_stop():
            self.steps_left = 0
        if self.steps_left <= 0:
            return None
        term, before = bound[step.variable], len(self._open)
        verdict = _all(
            self._is_fact(term, role, bound[other] if isinstance(other, int) else other)
            for role, other in step.links
        )
        # Branches wait until the cheap tests are passed, so that little is read in vain.
        verdict = verdict and _all(self._exists(branch, bound) for branch in step.branches)
        if verdict is not None:
            del self._open[before:]
        return verdict

    def _exists(self, step: Step, bound: dict[int, Term]) -> Verdict:
        key = id(step), tuple(bound[variable] for variable in step.needs)
        if key in self._known:
            return self._known[key]
        facts, before = self._facts, len(self._open)
        way = self._way_in(step, bound)
        verdict: Verdict = False if facts.whole(*way) else None
        for value in in_order(facts.values(*way)):
            found = self._fits(step, bound | {step.variable: value})
            if found or self.steps_left <= 0:
                verdict = found or None
                break
            verdict = None if found is None else verdict
        if verdict is None:
            self._open.append(way)
            self.wanted.update(need for need in self._open[before:] if not facts.whole(*need))
        del self._open[before:]
        self._known[key] = verdict
        return verdict

    def _way_in(self, step: Step, bound: dict[int, Term]) -> tuple[Term, Role]:
        """The link that offers the fewest values for the step's variable."""
        facts = self._facts
        links = sorted(step.links, key=lambda link: not isinstance(link[1], int))
        ways = [
            (bound[other] if isinstance(other, int) else other, reverse(role))
            for role, other in links
            if other != step.variable
        ]
        whole = [way for way in ways if facts.whole(*way) and isinstance(way[0], str)]
        best = min(whole, key=lambda way: len(facts.values(*way)), default=ways[0])
        size = len(facts.values(*best)) if whole else facts.degrees.get(str(best[0]), 0)
        if size <= _FEW:
            return best
        # Reading a small entity beats going through a hub.
        for term, role in ways:
            degree = facts.degrees.get(str(term), size)
            if degree < size and not (is_type(role) or facts.whole(term, role)):
                best, size = (term, role), degree
        return best

    def _is_fact(self, term: Term, role: Role, other: Term) -> Verdict:
        subject, value = (other, term) if role.inverse else (term, other)
        forward = Role(role.predicate, False)
        values = self._facts.values(subject, forward)
        if value in values:
            return True
        if self._facts.whole(subject, forward):
            # Engines disagree on whether 1.0 matches 1, so that is neither a match nor a miss.
            alike = isinstance(value, Literal) and _meaning(value) in map(_meaning, values)
            return None if alike else False
        if isinstance(value, str) and self._facts.whole(value, reverse(forward)):
            return False
        self._open.append((subject, forward))
        return None


def _all(verdicts: Iterable[Verdict]) -> Verdict:
    result: Verdict = True
    for verdict in verdicts:
        if verdict is False:
            return False
        result = result and verdict
    return result


def _meaning(term: Term) -> object:
    if isinstance(term, Literal) and term.datatype.startswith(v.XSD):
        text = {"true": "1", "false": "0"}.get(term.text, term.text)
        for read in (float, datetime.fromisoformat):
            with suppress(ValueError):
                return read(text)
    return term
