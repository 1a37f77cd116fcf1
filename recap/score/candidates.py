"""The entities that are worth scoring, to find those most related to one."""

import numpy as np

from recap.model.arrays import Floats
from recap.run import Run
from recap.score.ground import Ground
from recap.score.walks import read_ahead, walks_from
from recap.vocabulary import Vocabulary

_COUNTED_AT_ONCE = 1_000


def candidates_for(
    ground: Ground, entity: str, wanted: int, vocabulary: Vocabulary, run: Run
) -> list[str]:
    """Those that its walks visit most. If they are too few, also what the walks of those visit."""
    read_ahead(ground, [entity], run, leave_hub=True)
    near = _most_visited(ground, entity, wanted, vocabulary, run, leave_hub=True)
    found = dict.fromkeys([entity, *near])
    if 0 < len(near) < wanted:
        read_ahead(ground, near, run)
    for other in near:
        if len(found) > wanted:
            break
        found |= dict.fromkeys(_most_visited(ground, other, wanted, vocabulary, run))
    return list(found)[1:]


def _most_visited(
    ground: Ground,
    entity: str,
    wanted: int,
    vocabulary: Vocabulary,
    run: Run,
    *,
    leave_hub: bool = False,
) -> list[str]:
    """By the part of their connection that the walks from `entity` give, which is about half."""
    terms = ground.graph.terms
    if (start := terms.find(entity)) < 0:
        return []
    reached, weights = walks_from(ground, start, leave_hub=leave_hub).visits
    order = np.argsort(-weights, kind="stable")
    order = order[reached[order] != start]
    reached, weights = reached[order], weights[order]
    merits: Floats = np.zeros(0)
    chosen: list[str] = []
    least = 0.0
    # No merit is above its weight, so the lightest need no count of their neighbours.
    while len(merits) < len(reached) and weights[len(merits)] >= least and not run.should_stop():
        batch = slice(len(merits), max(2 * len(merits), _COUNTED_AT_ONCE))
        degrees = np.maximum(ground.degrees(reached[batch]), 1)
        merits = np.append(merits, weights[batch] / np.sqrt(degrees))
        chosen = []
        for place in np.argsort(-merits, kind="stable").tolist():
            if not vocabulary.has_mark(iri := terms[reached[place]], "helper"):
                chosen.append(iri)
            if len(chosen) == wanted:
                least = merits[place]
                break
    return chosen
