"""From a pattern, or a query of the user's, to ranked pairs and what each matches."""

from dataclasses import replace

from recap.model.answer import Cause
from recap.remedies import Remedy
from recap.run import Run
from recap.similar.answer import Similar, Suggestion
from recap.similar.feedback import pool_size, steered
from recap.similar.local import LocalMatcher
from recap.similar.matcher import Matcher, other_pairs
from recap.similar.pattern import branches
from recap.similar.query import shown_query
from recap.similar.relax import relax
from recap.similar.remote import RemoteMatcher, pairs_in, sampled
from recap.similar.witness import described
from recap.sources.abilities import Ability
from recap.sources.base import Source
from recap.sources.whole import whole_if_small

SMALL_GRAPH = 9_000
"""An endpoint with no more triples than this or the sample is read whole, and answers as a file."""
ENDPOINT_SAMPLE = 5_000
FILE_SAMPLE = 200_000
"""Only for the user's own query, which an engine answers row by row."""


def by_pattern(
    source: Source, asked: Similar, *, top: int, at_least: int, sample: int | None, run: Run
) -> Similar:
    """Fill in the query and the pairs of `asked`, relaxing its pattern if need be."""
    pattern = asked.pattern
    matcher = _matcher(source, asked, sample, run)
    trying = run.part(0.5)
    kept, known = pattern.conditions, None
    if at_least:
        kept, known = relax(pattern, lambda c: matcher.some(c, at_least, trying), at_least, trying)
    pattern = replace(pattern, dropped=tuple(c for c in pattern.conditions if c not in kept))
    run.report("Ranking pairs")
    ranking = run.part(0.8)
    pool = pool_size(top, asked.liked, asked.disliked)
    ranked = matcher.best(kept, pool, ranking)
    if known and not ranking.complete and len(ranked.pairs) < min(top, len(known)):
        ranked = matcher.rank([*known, *(pair for pair, _ in ranked.pairs)], pool, run.part(0.5))
    ranked = steered(source, ranked, top, asked.liked, asked.disliked, run.part(0.5))
    found = described(matcher, pattern, branches(kept), ranked, run)
    return replace(
        asked,
        pattern=pattern,
        query=shown_query(pattern, source.prefixes),
        pairs=found if isinstance(matcher, LocalMatcher) else _of_facts(source, found, run),
        ranking=ranked.ranking,
    )


def by_query(source: Source, asked: Similar, *, top: int, sample: int | None, run: Run) -> Similar:
    """Fill in the pairs of `asked` from its query, which has been checked."""
    from recap.similar.edited import limited

    most = sample or (FILE_SAMPLE if source.can(Ability.FREE_READS, run) else ENDPOINT_SAMPLE)
    run.report("Running the query")
    rows = sampled(source.select(limited(asked.query, most + 1), run.part(0.7)), most, run)
    pairs = pairs_in(rows)
    if len(pairs) < len(rows):
        run.note("Answers in which ?source or ?target is not an entity were left out.")
    matcher = _matcher(source, asked, sample, run)
    pool = pool_size(top, asked.liked, asked.disliked)
    ranked = matcher.rank(other_pairs(pairs, asked.entities), pool, run.part(0.8))
    ranked = steered(source, ranked, top, asked.liked, asked.disliked, run.part(0.5))
    suggestions = described(matcher, asked.pattern, [], ranked, run)
    return replace(asked, pairs=_of_facts(source, suggestions, run), ranking=ranked.ranking)


def _of_facts(source: Source, found: tuple[Suggestion, ...], run: Run) -> tuple[Suggestion, ...]:
    """Of the pairs that queries have found, those that no denied or untimely triple let in."""
    if not source.queries_miss_facts(run):
        return found
    edges = [edge for pair in found for edge in pair.edges]
    name = source.canonical({end for edge in edges for end in edge[::2]}, run)
    facts = set(source.between({e.subject for e in edges}, {e.object for e in edges}, run))
    kept = tuple(
        pair
        for pair in found
        if all((name[s], p, name[o]) in facts for s, p, o in pair.edges if source.rule.admits(p))
    )
    missing = (
        f"Queries see only the plain triples of {source.name}, so pairs whose facts are stored in "
        "other shapes were not found.",
        Remedy("to read the graph whole, raise {} above its number of triples", "sample"),
    )
    if kept:
        run.note(*missing)
    else:
        run.gap(Cause.SKIPPED, *missing)
    return kept


def _matcher(source: Source, asked: Similar, sample: int | None, run: Run) -> Matcher:
    pattern = asked.pattern
    if source.can(Ability.ARRAYS, run):
        adjacency = source.adjacency
    elif whole := whole_if_small(source, max(SMALL_GRAPH, sample or 0), run):
        adjacency = whole
    else:
        return RemoteMatcher(source, pattern, asked.entities, sample or ENDPOINT_SAMPLE)
    members = {
        typing: [
            fact.subject
            for fact in source.triples(run, predicates=[typing.predicate], objects=[typing.object])
        ]
        for typing in pattern.types
    }
    return LocalMatcher(adjacency, pattern, asked.entities, members)
