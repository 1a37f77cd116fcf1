"""The whole question, from a group to its findings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from recap.model.facts import Literal, Triple
from recap.model.text import counted
from recap.notable.answer import Notable
from recap.notable.context import Context, find_context
from recap.notable.facts import Facts, read_facts
from recap.notable.settings import ENDPOINT_BUDGET, FILE_BUDGET, Settings
from recap.notable.significance import characteristics
from recap.notable.wording import sentence
from recap.run import Run
from recap.sources.base import Source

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
) -> Notable:
    """The answer, still without labels and sentences."""
    budget = settings.budget or (ENDPOINT_BUDGET if source.adjacency is None else FILE_BUDGET)
    if edits.given is None:
        context = find_context(source, group, settings, budget // 3, run.part(_CONTEXT_SHARE))
    else:
        context = Context(tuple(edits.given))
    unwanted = {*group, *edits.removed}
    peers = tuple(p for p in dict.fromkeys([*context.peers, *edits.added]) if p not in unwanted)
    if 0 < len(peers) < _FEW_PEERS:
        run.note(
            f"With only {counted(len(peers), 'peer')}, few differences can be told from chance."
        )
    facts = Facts()
    if peers and not run.should_stop():
        run.report("Reading facts")
        facts = read_facts(source, [*group, *peers], max(0, budget - context.cost), run)
    answer = Notable(
        entities=group,
        context=peers,
        method=settings.method if edits.given is None else "given",
        metapaths=context.metapaths,
        test=settings.test,
        alpha=settings.alpha,
        characteristics=characteristics(facts, group, len(peers), settings, run),
    )
    return replace(answer, facts=tuple(dict.fromkeys(_evidence(answer, facts))))


def mentioned(answer: Notable) -> Iterator[str]:
    """The IRIs that need a name."""
    yield from (*answer.entities, *answer.context)
    yield from (step.predicate for metapath in answer.metapaths for step in metapath.steps)
    yield from (term for fact in answer.facts for term in fact if isinstance(term, str))
    for found in answer.characteristics:
        yield found.predicate
        yield from (bucket.value for bucket in found.buckets if bucket.kind == "entity")


def worded(answer: Notable) -> Notable:
    """With a sentence for each characteristic. This needs the labels."""
    told = (replace(found, sentence=sentence(found, answer)) for found in answer.characteristics)
    return replace(answer, characteristics=tuple(told))


def _evidence(answer: Notable, facts: Facts) -> Iterator[Triple]:
    for found in (*answer.findings, *answer.hints):
        listed = {bucket.value for bucket in found.buckets}
        for member in answer.entities:
            values = facts.values.get(found.role, {}).get(member, ())
            texts = {value: value.text if isinstance(value, Literal) else value for value in values}
            ordered = sorted(texts, key=lambda value: (texts[value] not in listed, str(value)))
            for value in ordered[:_MOST_FACTS]:
                if found.inverse:
                    yield Triple(str(value), found.predicate, member)
                else:
                    yield Triple(member, found.predicate, value)
