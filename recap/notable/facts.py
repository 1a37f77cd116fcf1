"""Reading what the group and its peers have, role by role."""

from collections import defaultdict
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, field

from recap.model.answer import Cause
from recap.model.facts import Literal, Role, Term, Triple
from recap.model.glossary import Glossary
from recap.model.text import counted
from recap.remedies import Remedy
from recap.run import Run
from recap.sources.base import Source
from recap.sources.by_size import READS_AT_ONCE, batches_by_size
from recap.sources.threads import side_by_side
from recap.wording.reading import read_declared, senses_of
from recap.wording.words import Words

_PREDICATES_AT_ONCE = 100


@dataclass
class Facts:
    """A role is listed only if it was read whole, so an entity missing from it has none."""

    counts: dict[Role, dict[str, int]] = field(default_factory=dict)
    values: dict[Role, dict[str, set[Term]]] = field(default_factory=dict)


def as_one(facts: Facts, source: Source, run: Run) -> tuple[Facts, dict[Role, list[Role]]]:
    """(with twins as one role and without helper nodes, the stored roles of each)."""
    predicates = {role.predicate for role in facts.counts}
    senses = senses_of(source, predicates, {}, read_declared(source, predicates, run))
    words = Words({}, Glossary(senses=senses))
    twins: dict[tuple[Role, bool], list[Role]] = defaultdict(list)
    for role in sorted(facts.counts, key=lambda r: (words.precedence(r.predicate), r)):
        # A raw key that says less must not be counted under the words of its twin.
        twins[words.same_role(role), words.says_less(role.predicate)].append(role)
    joined = Facts()
    for roles in twins.values():
        first = roles[0]
        if all(role in facts.values for role in roles):
            if values := _united([facts.values[role] for role in roles], source):
                joined.values[first] = values
                joined.counts[first] = {entity: len(own) for entity, own in values.items()}
        elif len(roles) == 1:  # The numbers of twins cannot be added without their values.
            joined.counts[first] = facts.counts[first]
    return joined, {roles[0]: roles for roles in twins.values()}


def _united(twins: Sequence[dict[str, set[Term]]], source: Source) -> dict[str, set[Term]]:
    united: dict[str, set[Term]] = defaultdict(set)
    for entity, values in (item for twin in twins for item in twin.items()):
        united[entity].update(v for v in values if not source.vocabulary.has_mark(str(v), "helper"))
    return {entity: values for entity, values in united.items() if values}


def role_counts(source: Source, entities: Sequence[str], run: Run) -> dict[str, dict[Role, int]]:
    """Each entity is counted once in a question: as a candidate, and not again as a peer."""
    known: dict[str, dict[Role, int]] = run.memo((source.identity, source.rule, "roles"), dict)
    counting, missing = run.part(), [entity for entity in entities if entity not in known]
    fresh = source.role_counts(missing, counting) if missing else {}
    if counting.complete:
        known.update(fresh)
    return {entity: known[entity] for entity in entities if entity in known} | fresh


def read_facts(source: Source, entities: Sequence[str], budget: int, run: Run) -> Facts:
    """How many values each entity has in each role, and which, as far as `budget` reaches."""
    facts = Facts()
    counting = run.part()
    counts = role_counts(source, entities, counting)
    if {gap.cause for gap in counting.completeness.gaps} - {Cause.BUDGET}:
        return facts
    if not counting.complete:  # A hub was too large to count. What it says itself is read below.
        counts = {}
    for entity, roles in counts.items():
        for role, count in roles.items():
            facts.counts.setdefault(role, {})[entity] = count
    totals = {role: sum(each.values()) for role, each in facts.counts.items()}

    fits = sum(total for role, total in totals.items() if not role.inverse) <= budget
    reading = run.part()
    outgoing = source.triples(reading, subjects=entities, limit=budget + 1) if fits else []
    fits = fits and len(outgoing) <= budget
    if fits and reading.complete:
        _add(facts, source, outgoing, inverse=False)
    budget -= len(outgoing)

    chosen, too_large = [], 0
    for role in sorted((role for role in totals if role.inverse), key=lambda r: (totals[r], r)):
        budget -= totals[role]
        chosen += [role.predicate] if budget >= 0 else []
        too_large += budget < 0
    _add(facts, source, _incoming(source, counts, set(chosen), run), inverse=True)

    too_large += 0 if fits else sum(not role.inverse for role in totals)
    if too_large or not fits:
        literals = "" if fits else ", and literals were left out"
        run.gap(
            Cause.BUDGET,
            f"For {counted(too_large, 'predicate')}, only the number of values was compared, not "
            f"the values{literals}: they exceed the budget.",
            Remedy("raise it with {}", "budget"),
        )
    return facts


def _incoming(
    source: Source, counts: Mapping[str, Mapping[Role, int]], chosen: Set[str], run: Run
) -> list[Triple]:
    """What points at these entities by those of the `chosen` predicates that can be read whole."""
    sizes = {
        entity: {p: count for (p, inverse), count in roles.items() if inverse and p in chosen}
        for entity, roles in sorted(counts.items())
    }
    reads = []
    for batch in batches_by_size({e: sum(own.values()) for e, own in sizes.items() if own}):
        predicates = sorted({predicate for entity in batch for predicate in sizes[entity]})
        for at in range(0, len(predicates), _PREDICATES_AT_ONCE):
            reads.append((batch, predicates[at : at + _PREDICATES_AT_ONCE], run.part()))
    with side_by_side(source, READS_AT_ONCE, run) as pool:
        answers = [
            pool.submit(source.triples, reading, objects=batch, predicates=predicates)
            for batch, predicates, reading in reads
        ]
    cut = {p for _, predicates, reading in reads if not reading.complete for p in predicates}
    return [fact for answer in answers for fact in answer.result() if fact.predicate not in cut]


def _add(facts: Facts, source: Source, triples: Sequence[Triple], *, inverse: bool) -> None:
    admitted = {p for p in {triple.predicate for triple in triples} if source.rule.admits(p)}
    prose = set(filter(source.vocabulary.is_prose, admitted))
    found: dict[str, dict[str, set[Term]]] = defaultdict(lambda: defaultdict(set))
    for subject, predicate, value in triples:
        if predicate not in admitted or subject == value:
            continue
        if inverse:
            found[predicate][str(value)].add(subject)
        elif not (isinstance(value, Literal) and predicate in prose):
            found[predicate][subject].add(value)
    for predicate, values in found.items():
        role = Role(predicate, inverse)
        facts.values[role] = dict(values)
        facts.counts[role] = {entity: len(each) for entity, each in values.items()}
