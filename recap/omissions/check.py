"""The one bounded check before "no path".

It looks in two ways. What the user ruled out, it finds by searching again without those limits.
What is left out by default, or is no link at all, it finds among the triples near the two ends.
"""

from collections.abc import Iterator, Sequence

from recap import vocabulary as v
from recap.e4d.limits import PathLimits
from recap.e4d.search import find_paths
from recap.model.facts import Standing
from recap.model.omissions import LeftOut, LeftOutOnDemand, Obstacle
from recap.model.paths import Path
from recap.omissions.messages import in_words
from recap.omissions.nearby import Link, Nearby
from recap.omissions.obstacles import Blocked, Search, Witness, examined
from recap.run import Run
from recap.sources.abilities import Ability
from recap.weighted.questions import find_routes

_SECONDS_IN_FILES = 3.0
_SECONDS_ON_ENDPOINTS = 8.0
_MOST_PAIRS = 5
_MOST_TOLD = 3
_MOST_TRIED = 8
_AROUND_ONE = 2
"""As for paths of this length, which takes an entity's links in both directions."""
_WIDER_PATHS = 100
_WIDER_LINKS = {True: 300_000, False: 5_000}
"""For routes, by whether reads are free."""


def check(search: Search, questions: Sequence[Sequence[str]], run: Run) -> LeftOut:
    """Each question is two entities that no path joins, or one that has no link.

    Whatever goes wrong here leaves the answer whole, and only makes the check `cut`.
    """
    if questions and run.complete:
        every = [entity for ends in questions[:_MOST_PAIRS] for entity in ends]
        search.view.doubt_no_path(every, search.k, run)
    if not (questions and run.complete):
        return LeftOut()
    free = search.view.can(Ability.FREE_READS, run)
    whole = run.part(0.5, optional=True, most=_SECONDS_IN_FILES if free else _SECONDS_ON_ENDPOINTS)
    witnesses: list[Witness] = []
    cut, unreachable = len(questions) > _MOST_PAIRS, len(questions) <= _MOST_PAIRS
    for ends in questions[:_MOST_PAIRS]:
        looking = whole.part(0.6)
        nearby = Nearby(search.lenient, search.view, ends, looking)
        nearby.read(search.k if len(ends) == 2 else _AROUND_ONE)
        paths = list(_nearby_paths(search, nearby) if len(ends) == 2 else _links(nearby, ends[0]))
        if search.is_narrowed and len(ends) == 2 and not looking.should_stop():
            paths += ([Link(s.edge) for s in path.steps] for path in _wider(search, ends, looking))
        reading = whole.part(optional=True)
        found = examined(search, ends, paths, reading) or _as_qualifier(
            search, ends, nearby, reading
        )
        witnesses += _fewest_obstacles(found) if reading.complete else []
        cut |= nearby.cut or not (looking.complete and reading.complete)
        # The links of a node that is asked about although it was folded obey no predicate's rule.
        unreachable &= len(ends) == 2 and not search.view.rule.named
        unreachable = unreachable and nearby.is_cut_off(lambda link: _counts(search, link))
    asked = [entity for ends in questions for entity in ends]
    shortest: dict[frozenset[Blocked], Witness] = {}
    for witness in sorted(witnesses, key=lambda witness: len(witness.edges)):
        shortest.setdefault(frozenset(witness.blocked), witness)
    omissions = in_words(
        search, list(shortest.values())[:_MOST_TOLD], asked, run.part(0.5, optional=True)
    )
    return LeftOut(omissions, cut, unreachable, search.is_narrowed)


def check_on_demand(search: Search, ends: Sequence[str], run: Run) -> LeftOut:
    """`check` for one pair. Where it takes no request, it waits until it is looked at."""
    if run.complete and search.view.can(Ability.FREE_READS, run):
        return LeftOutOnDemand(lambda: check(search, [ends], Run()))
    return check(search, [ends], run)


def _counts(search: Search, link: Link) -> bool:
    return not link.as_text and search.view.rule.admits(link.edge.predicate)


def _wider(search: Search, ends: Sequence[str], run: Run) -> Sequence[Path]:
    first, last = ends
    wide, trying = search.wide, run.part(optional=True)
    if search.k:
        return list(find_paths(wide, first, last, PathLimits(search.k, _WIDER_PATHS), trying))
    budget = _WIDER_LINKS[wide.can(Ability.FREE_READS, run)]
    return find_routes(
        wide, (first, last), trying, top=_MOST_TRIED, weight="steps", budget=budget
    ).paths


def _nearby_paths(search: Search, nearby: Nearby) -> Iterator[list[Link]]:
    """Short paths, each without what may have kept out those before it."""
    tried: set[object] = set()

    def kind(link: Link) -> object:
        return None if _counts(search, link) else (link.edge.predicate, link.as_text)

    def usable(link: Link) -> bool:
        untried = link not in tried and kind(link) not in tried
        return untried and (_counts(search, link) or _may_tell(search, link, nearby))

    for _ in range(_MOST_TRIED):
        path = nearby.shortest(search.k, usable, lambda link: kind(link) is not None)
        if path is None:
            return
        yield path
        if not path:  # The two ends are twins.
            return
        tried.update(list(filter(None, map(kind, path))) or path)


def _may_tell(search: Search, link: Link, nearby: Nearby) -> bool:
    """That two entities are both people is no connection worth the name."""
    subject, predicate, value = link.edge
    if link.as_text:
        return search.view.rule.admits(predicate)
    if not nearby.is_typing(link) or value in nearby.ends:
        return True
    vocabulary = search.view.vocabulary
    entry = vocabulary.kind(value)
    broad = vocabulary.has_mark(value, "vague") or value in vocabulary.playing("term")
    broad = broad or value in v.CLASSES or bool(entry and entry.sort)
    return subject in nearby.ends and predicate in v.TYPES and not broad


def _links(nearby: Nearby, entity: str) -> list[list[Link]]:
    """One of each predicate."""
    own = (link for link in nearby.links_at(entity) if not link.as_text)
    first = {link.edge.predicate: link for link in own if not nearby.is_typing(link)}
    return [[link] for link in list(first.values())[:_MOST_TRIED]]


def _as_qualifier(search: Search, ends: Sequence[str], nearby: Nearby, run: Run) -> list[Witness]:
    lonely = [e for e in ends if not any(_counts(search, link) for link in nearby.links_at(e))]
    found = []
    for fact in search.view.facts_naming(lonely, run, _MOST_TRIED) if lonely else ():
        if fact.standing in (Standing.ASSERTED, Standing.QUOTED):
            for _, predicate, value in fact.qualifiers:
                if isinstance(value, str) and value in lonely:
                    blocked = (Blocked(Obstacle.QUALIFIER, (value, predicate)),)
                    found.append(Witness((fact.edge,), {fact.edge: (fact,)}, blocked))
    return found


def _fewest_obstacles(witnesses: Sequence[Witness]) -> list[Witness]:
    """A shared class is the last resort."""

    def weight(witness: Witness) -> tuple[int, bool]:
        typed = [edge for edge in witness.edges if edge.predicate in v.TYPES]
        return len(witness.blocked), len(typed) > 1

    least = min(map(weight, witnesses), default=None)
    return [witness for witness in witnesses if weight(witness) == least]
