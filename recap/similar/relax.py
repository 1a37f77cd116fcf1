"""Dropping the least informative parts of a pattern until enough pairs match."""

from collections.abc import Callable, Iterator, Sequence
from itertools import product

from recap.model.facts import Edge
from recap.run import Run
from recap.similar.pattern import ENDS, Chain, Conditions, Pair, QueryPattern, links_of

_MOST_VARIANTS = 6
"""Ways to pick one of the parallel facts on each link of a path."""

_Choice = frozenset[Edge]


def relax(
    pattern: QueryPattern, some: Callable[[Conditions], list[Pair]], wanted: int, run: Run
) -> tuple[Conditions, list[Pair]]:
    """(conditions to keep, pairs known to meet them). `some` finds up to `wanted` pairs.

    Parts are put back, most informative first, unless that leaves too few pairs: paths in the
    explanation's order, then the further facts on their links. So nothing is dropped needlessly.
    If no path has `wanted` pairs, as many as the best of them has will do.
    """
    tried: dict[_Choice, list[Pair]] = {}

    def ordered(choice: _Choice) -> Conditions:
        return tuple(condition for condition in pattern.conditions if condition in choice)

    def count(choice: _Choice) -> int:
        if choice not in tried:
            if run.should_stop():
                return 0
            run.report("Trying the pattern", len(tried))
            tried[choice] = some(ordered(choice))
        return len(tried[choice])

    def enough(choice: _Choice) -> bool:
        doomed = any(len(pairs) < wanted and part < choice for part, pairs in tried.items())
        return not doomed and count(choice) >= wanted

    kept = whole = frozenset(pattern.conditions)
    if not enough(whole):
        starts = list(_starts(pattern))
        first = next((start for start in starts if enough(start)), None)
        kept = first or max([whole, *starts], key=count)
        wanted = count(kept)
    if kept != whole:
        for chain in pattern.chains:
            kept = next(filter(enough, _with_chains(kept, [chain], pattern)), kept)
        for chain in pattern.chains:
            if all(links_of(chain, kept)):
                for extra in (c for link in links_of(chain, pattern.conditions) for c in link):
                    kept = kept | {extra} if enough(kept | {extra}) else kept
    return ordered(kept), tried.get(kept, [])


def _starts(pattern: QueryPattern) -> Iterator[_Choice]:
    """The least that may be kept: a path, or one through each entity the user has constrained."""
    pinned = {*pattern.fixed, *(typing.subject for typing in pattern.types)} - set(ENDS)
    needed = [next(c for c in pattern.chains if variable in c) for variable in sorted(pinned)]
    for chains in [needed] if needed else [[chain] for chain in pattern.chains]:
        yield from _with_chains(frozenset(), chains, pattern)


def _with_chains(kept: _Choice, chains: Sequence[Chain], pattern: QueryPattern) -> list[_Choice]:
    """`kept` and one fact for each link of these chains that has none yet, likeliest first."""
    links = dict.fromkeys(link for chain in chains for link in links_of(chain, pattern.conditions))
    missing = [link for link in links if kept.isdisjoint(link)]
    width = 2 if len(missing) <= 8 else 1
    if len(missing) <= 3:
        width = _MOST_VARIANTS
    picks = sorted(product(*(range(min(len(link), width)) for link in missing)), key=sum)
    return [
        kept | {link[place] for link, place in zip(missing, pick, strict=True)}
        for pick in picks[:_MOST_VARIANTS]
    ]
