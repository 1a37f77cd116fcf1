"""All found paths in one sentence."""

from dataclasses import dataclass

from recap.explanation.evidence import Evidence
from recap.explanation.grouping import Bundle
from recap.model.adjacency import edges_as_text
from recap.model.arrays import distinct
from recap.model.facts import Edge, Role
from recap.model.paths import PathSet
from recap.model.text import counted
from recap.wording import summaries
from recap.wording.tenses import Tense, tense_of
from recap.wording.words import Words


@dataclass(frozen=True)
class Group:
    """Paths of one pattern. `refine(group=n)` keeps only those of the summary's group n."""

    text: str
    """Such as "4 films that both starred in"."""
    count: int
    """The number in `text`: of facts for one link, of `entities` if it has any, else of paths."""
    paths: int
    length: int | None
    """None for the paths that are longer than those of the other groups."""
    roles: tuple[Role, ...] = ()
    """From each of the two ends inwards. Empty for a group that holds what the others left."""
    entities: tuple[str, ...] = ()
    """For paths of two links between two entities: those in the middle."""


@dataclass(frozen=True)
class Summary:
    """All found paths as a few patterns, after Cheng, Zhang and Qu's Explass.

    Attributes:
        text: One sentence about them all.
        groups: Each found path is in one.
        exact: If false there may be more paths, and the text says "at least" where there may.
    """

    text: str
    groups: tuple[Group, ...]
    exact: bool

    def __str__(self) -> str:
        return self.text


def summary_of(evidence: Evidence, words: Words, whole: bool) -> Summary:
    """`whole` unless the search was cut or guided. A quick one has all of its shortest paths."""
    groups: list[Group] = []
    unread = evidence.unread
    for bundle in evidence.bundles:
        exact = whole and (not unread or (bundle.length or evidence.k) < unread.length)
        groups.append(_group(bundle, evidence, words, groups, "" if exact else "at least "))
    parts = [group.text for group in groups if group.length != 1]
    text = summaries.sentence(parts, len(parts) < len(groups))
    apart = 0 if evidence.together is None else int((evidence.together < 0).sum())
    if apart and len(evidence.paths) > 1:  # The sentence of a single path says so itself.
        text += f" {summaries.never_together(apart, len(evidence.paths))}"
    return Summary(text, tuple(groups), whole and not unread)


def _group(
    bundle: Bundle, evidence: Evidence, words: Words, earlier: list[Group], at_least: str
) -> Group:
    length, count = bundle.length, len(bundle.rows)
    ends = evidence.entities
    entities: tuple[str, ...] = ()
    other = "other " if earlier and earlier[-1].length == length else ""

    def at(place: int) -> tuple[str, ...]:
        return tuple(evidence.paths.terms.iris(distinct(evidence.paths.nodes[bundle.rows, place])))

    tenses = _tenses(bundle, evidence.paths, words)
    if length is None:
        text = counted(count, "longer path")
    elif length == 1:
        count = len(words.distinct(evidence.paths.take(bundle.rows).distinct_edges()))
        text = counted(count, "direct link")
    elif bundle.kinds:
        text = summaries.paths_through(words, count, bundle.kinds)
    elif length == 2 and len(ends) == 2:
        count = len(entities := at(1))
        if bundle.roles:
            text = summaries.shared_entities(
                words, ends, bundle.roles, tenses, entities, bundle.other
            )
        else:
            text = counted(count, f"{other}entity", f"{other}entities")
    elif bundle.roles:
        beside = at(1), at(length - 1)
        text = summaries.long_paths(
            words, count, ends, bundle.roles, tenses, beside, length, bundle.other
        )
    else:
        text = f"{counted(count, f'{other}path')} of {length} links"
    return Group(at_least + text, count, len(bundle.rows), length, bundle.roles, entities)


def _tenses(bundle: Bundle, paths: PathSet, words: Words) -> list[Tense]:
    """One for each of the bundle's roles."""
    if not (words.ledger.qualified and bundle.length):
        return [Tense.PLAIN] * len(bundle.roles)
    tenses: list[Tense] = []
    table, edge_of = paths.edge_index
    for role, hop in zip(bundle.roles, (0, bundle.length - 1), strict=False):
        edges = edges_as_text(paths.terms, *table[distinct(edge_of[bundle.rows, hop])].T)
        fact = words.sense(role.predicate).same.predicate
        edges = [e for e in edges if words.sense(e.predicate).same.predicate == fact] or edges
        words.ledger.read(edges)
        twins: dict[Edge, list[Edge]] = {}
        for edge in edges:
            twins.setdefault(words.same_fact(edge), []).append(edge)
        tense = tense_of(words.facts(link[0], link) for link in twins.values())
        tenses.append(Tense.PLAIN if tense is Tense.ONGOING else tense)
    return tenses
