"""Whether paths that a search left unread could change what `best` chooses."""

import math
from enum import StrEnum

from recap.explanation.chains import most_cost
from recap.explanation.evidence import Evidence
from recap.explanation.selection import Selection
from recap.explanation.view import View


class Stop(StrEnum):
    """Why a quick search left paths unread.

    Attributes:
        SETTLED: None of them could be chosen in place of one that is shown.
        BUDGET: It reached its limit on work, so one of them may be better.
    """

    SETTLED = "settled"
    BUDGET = "budget"


def cost_to_beat(chosen: Selection, top: int) -> float:
    """A chain that costs this much or more would not be among the `top` of `best`.

    Each pick is the cheapest that is left, and picking only makes the others dearer.
    """
    if len(chosen.rows) < top:
        return math.inf
    return most_cost(float(chosen.scores.min()))


def stop_of(evidence: Evidence, view: View, chosen: Selection) -> Stop | None:
    """None if every path was read."""
    if evidence.unread is None:
        return None
    # Feedback makes chains cheaper than their bound, and so do the lower degrees of fewer edges.
    bounded = not (view.liked or view.disliked or view.hidden_predicates)
    bounded &= view.strategy == "best" and len(evidence.entities) == 2
    settled = bounded and evidence.unread.cost >= cost_to_beat(chosen, view.top)
    return Stop.SETTLED if settled else Stop.BUDGET
