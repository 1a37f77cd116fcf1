"""How many neighbours an entity has by each predicate and of each type."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping

from recap.model.answer import Cause
from recap.model.entities import NeighbourCount
from recap.run import Run
from recap.sources.abilities import Ability
from recap.sources.base import Source
from recap.wording.kinds import main_types
from recap.wording.reading import term_labels

_MOST_OF_A_FILE, _MOST_OF_AN_ENDPOINT = 100_000, 2_000


def neighbour_counts(
    source: Source, entity: str, shown: Collection[str], run: Run
) -> tuple[list[NeighbourCount], list[NeighbourCount]]:
    """(by predicate, by type), each with the commonest first."""
    most = _MOST_OF_A_FILE if source.can(Ability.FREE_READS, run) else _MOST_OF_AN_ENDPOINT
    edges = source.edges([entity], run, most + 1)
    by_predicate: dict[str, set[str]] = defaultdict(set)
    for subject, predicate, value in edges:
        by_predicate[predicate].add(value if subject == entity else subject)
    at_least: Counter[str] = Counter()
    if len(edges) > most:
        run.gap(Cause.BUDGET, f"It has over {most:,} links, so there may be more than is counted.")
        for (predicate, _), count in source.role_counts([entity], run).get(entity, {}).items():
            by_predicate.setdefault(predicate, set())
            at_least[predicate] = max(at_least[predicate], count)
    types = source.types(set().union(*by_predicate.values()), run)
    kinds = set(main_types(types, source.vocabulary).values())
    by_type: dict[str, set[str]] = defaultdict(set)
    for neighbour, own in types.items():
        for kind in kinds.intersection(own):
            by_type[kind].add(neighbour)
    labels = term_labels(source, [*by_predicate, *by_type], run)
    drawn = set(shown)
    return _by_name(by_predicate, labels, drawn, at_least), _by_name(by_type, labels, drawn, {})


def _by_name(
    groups: Mapping[str, set[str]],
    labels: Mapping[str, str],
    shown: set[str],
    at_least: Mapping[str, int],
) -> list[NeighbourCount]:
    """Terms with one name, such as twins, are one choice for a user."""
    terms = defaultdict(list)
    for term in sorted(groups):
        terms[labels[term].casefold()].append(term)
    counts = []
    for same in terms.values():
        neighbours = set().union(*(groups[term] for term in same))
        count = max(len(neighbours), *(at_least.get(term, 0) for term in same))
        new = count - len(neighbours & shown)
        counts.append(NeighbourCount(labels[same[0]], tuple(same), count, new))
    return sorted(counts, key=lambda each: (-each.count, each.label))
