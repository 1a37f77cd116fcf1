"""The whole question, from a group to its findings."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product

from recap.model.facts import Edge, Literal, Role, Triple
from recap.model.text import counted
from recap.notable.answer import Notable
from recap.notable.context import Context, find_context
from recap.notable.facts import Facts, as_one, read_facts
from recap.notable.settings import ENDPOINT_BUDGET, FILE_BUDGET, Settings
from recap.notable.significance import characteristics
from recap.notable.texts import Links, sentence
from recap.run import Run
from recap.sources.abilities import Ability, Detail
from recap.sources.base import Source
from recap.sources.ledgers import ledger_of, scope_of
from recap.wording.reading import read_glossary

_CONTEXT_SHARE = 0.6
"""Of the time. The context also gets a third of the budget of facts."""
_FEW_PEERS = 20
_MOST_FACTS = 25
"""Of one member in one role, kept as evidence."""


@dataclass(frozen=True)
class Edits:
    """The user's wishes for the context, as IRIs. With `given`, no peers are searched for."""

    given: Sequence[str] | None = None
    added: Sequence[str] = ()
    removed: Sequence[str] = ()


def find_notable(
    source: Source, group: tuple[str, ...], settings: Settings, edits: Edits, run: Run
) -> tuple[Notable, dict[Role, Links]]:
    """The answer, still without labels and sentences, and the group's links in each role."""
    usual = FILE_BUDGET if source.can(Ability.FREE_READS, run) else ENDPOINT_BUDGET
    budget = settings.budget or usual
    if edits.given is None:
        context = find_context(source, group, settings, budget // 3, run.part(_CONTEXT_SHARE))
    else:
        context = Context(dict.fromkeys(edits.given, "given"))
    unwanted = {*group, *edits.removed}
    found_by = {
        peer: context.peers.get(peer, "added")
        for peer in (*context.peers, *edits.added)
        if peer not in unwanted
    }
    peers = tuple(found_by)
    if 0 < len(peers) < _FEW_PEERS:
        run.note(
            f"With only {counted(len(peers), 'peer')}, few differences can be told from chance."
        )
    facts = Facts()
    if peers and not run.should_stop():
        run.report("Reading facts")
        facts = read_facts(source, [*group, *peers], max(0, budget - context.cost), run)
    joined, forms = as_one(facts, source, run)
    answer = Notable(
        entities=group,
        context=peers,
        method=settings.method if edits.given is None else "given",
        ranking=settings.ranking,
        found_by=found_by,
        metapaths=context.metapaths,
        test=settings.test,
        alpha=settings.alpha,
        characteristics=characteristics(joined, group, len(peers), settings, run),
    )
    answer = replace(answer, facts=tuple(dict.fromkeys(_evidence(answer, facts, forms))))
    timed = source.detail(run) is Detail.QUALIFIED or source.rule.during
    return answer, {role: _links(group, facts, own) for role, own in forms.items() if timed}


def worded(answer: Notable, links: Mapping[Role, Links], source: Source, run: Run) -> Notable:
    """With its labels, and a sentence for each characteristic."""
    tests = answer.characteristics
    entities = {*answer.entities, *answer.context}
    entities.update(end for fact in answer.facts for end in fact[::2] if isinstance(end, str))
    entities.update(b.value for found in tests for b in found.buckets if b.kind == "entity")
    predicates = {found.predicate for found in tests} | {fact.predicate for fact in answer.facts}
    predicates.update(step.predicate for metapath in answer.metapaths for step in metapath.steps)
    edges = {Edge(s, p, o) for s, p, o in answer.facts if isinstance(o, str)}
    told = {edge for own in links.values() for link in own.values() for edge in link}
    ledger = ledger_of(source, lambda: edges | told, run)
    ledger.read(told)
    group = answer.entities
    labels, glossary = read_glossary(
        source, entities, predicates, run, asked=group, typed=group, also=ledger.terms()
    )
    answer = replace(
        answer, labels=labels, glossary=glossary, ledger=ledger, scope=scope_of(source)
    )
    said = (replace(c, sentence=sentence(c, answer, links.get(c.role, {}))) for c in tests)
    return replace(answer, characteristics=tuple(said))


def _links(group: Sequence[str], facts: Facts, roles: Sequence[Role]) -> Links:
    links: dict[tuple[str, str], list[Edge]] = {}
    for member, role in product(group, roles):
        for value in facts.values.get(role, {}).get(member, ()):
            if isinstance(value, str):
                subject, other = (value, member) if role.inverse else (member, value)
                links.setdefault((member, value), []).append(Edge(subject, role.predicate, other))
    return links


def _evidence(answer: Notable, facts: Facts, forms: Mapping[Role, list[Role]]) -> Iterator[Triple]:
    for found in (*answer.findings, *answer.hints):
        listed = {bucket.value for bucket in found.buckets}
        for role, member in product(forms[found.role], answer.entities):
            values = facts.values.get(role, {}).get(member, ())
            texts = {value: value.text if isinstance(value, Literal) else value for value in values}
            ordered = sorted(texts, key=lambda value: (texts[value] not in listed, str(value)))
            for value in ordered[:_MOST_FACTS]:
                if role.inverse:
                    yield Triple(str(value), role.predicate, member)
                else:
                    yield Triple(member, role.predicate, value)
