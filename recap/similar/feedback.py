"""Ranking pairs anew by how like they are to those that the user liked or disliked."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from itertools import chain

from recap.run import Run
from recap.similar.matcher import Ranked
from recap.similar.pattern import Pair
from recap.sources.base import Source
from recap.vocabulary import TYPES

_LEAST_POOL, _POOL_FOR_EACH = 100, 4
_PROMINENCE = 0.05
"""Enough to keep the usual order among pairs that are equally alike."""

_Trait = tuple[str, str]
_Profile = dict[_Trait, float]


def pool_size(top: int, liked: Sequence[Pair], disliked: Sequence[Pair]) -> int:
    """How many of the best known pairs to choose from."""
    return max(_LEAST_POOL, _POOL_FOR_EACH * top) if liked or disliked else top


def steered(
    source: Source,
    ranked: Ranked,
    top: int,
    liked: Sequence[Pair],
    disliked: Sequence[Pair],
    run: Run,
) -> Ranked:
    """The liked pairs first, and the disliked ones not at all. Scores stay as they are."""
    if not (liked or disliked):
        return ranked
    wanted, unwanted = set(map(frozenset, liked)), set(map(frozenset, disliked))
    pairs = [(pair, score) for pair, score in ranked.pairs if frozenset(pair) not in unwanted]
    profiles = _profiles(source, {*(pair for pair, _ in pairs), *liked, *disliked}, run)
    highest = max((score for _, score in pairs), default=0) or 1

    def likeness(pair: Pair, examples: Sequence[Pair]) -> float:
        own = profiles[pair]
        shared = (w * own.get(trait, 0) for each in examples for trait, w in profiles[each].items())
        return math.fsum(shared) / max(len(examples), 1)

    def standing(entry: tuple[Pair, float]) -> tuple[bool, float]:
        pair, score = entry
        merit = likeness(pair, liked) - likeness(pair, disliked) + _PROMINENCE * score / highest
        return frozenset(pair) not in wanted, -round(merit, 9)

    return ranked._replace(pairs=sorted(pairs, key=standing)[:top])


def _profiles(source: Source, pairs: Collection[Pair], run: Run) -> dict[Pair, _Profile]:
    """Unit vectors of what the graph says of either entity. A rare trait weighs more."""
    entities = sorted(set(chain(*pairs)))
    traits: dict[str, set[_Trait]] = defaultdict(set)
    for subject, predicate, value in source.triples(run, subjects=entities):
        if isinstance(value, str) and (predicate in TYPES or source.rule.admits(predicate)):
            traits[subject].add((predicate, value))
    own = {
        pair: {("", pair[0]), ("", pair[1]), *traits[pair[0]], *traits[pair[1]]} for pair in pairs
    }
    uses = Counter(chain(*own.values()))
    profiles = {}
    for pair, held in own.items():
        weights = {t: math.log((len(own) + 1) / uses[t]) for t in held if uses[t] > 1}
        length = math.hypot(*weights.values()) or 1
        profiles[pair] = {trait: weight / length for trait, weight in weights.items()}
    return profiles
