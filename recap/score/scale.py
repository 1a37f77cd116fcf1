"""From evidence to a score between 0 and 1, and from that to words."""

import math

LIKENESS = 0.003
"""What two entities gain by being wholly alike: as much as by a shared neighbour that has about
25 links, if each of them has ten."""
_MIDDLE = 0.01
"""The evidence that scores 0.5: one link between two entities of 100 neighbours each."""
DIGITS = 9

BANDS = (
    (0.8, "very closely related"),
    (0.6, "closely related"),
    (0.4, "moderately related"),
    (0.2, "weakly related"),
    (0.0, "barely related"),
)
"""Likeness alone stays under 0.4."""


def score_of(evidence: float) -> float:
    """Evidence spans many powers of ten, which the root draws together."""
    return round(math.sqrt(evidence) / (math.sqrt(evidence) + math.sqrt(_MIDDLE)), DIGITS)


def figure(score: float) -> str:
    return "under 0.01" if 0 < score < 0.005 else f"{score:.2f}"


def reading_of(score: float | None, *, connected: bool = True) -> str:
    """The band goes by the score as it is shown, with two decimals."""
    if score is None:
        return "not known"
    if not connected:
        return "alike, but with no close connection" if score else "no close connection"
    return next(words for least, words in BANDS if round(score, 2) >= least)
