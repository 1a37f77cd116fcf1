"""What the readers decide about each triple."""

from enum import IntEnum


class State(IntEnum):
    """Who gets to see a triple. SPARQL sees all but the unasserted ones."""

    SHOWN = 0
    ASIDE = 1
    """Bookkeeping: it shows if its predicate is followed, or its object is asked about."""
    UNASSERTED = 2
    """It is negated, deprecated or only quoted."""
    FOLDED = 3
    """Part of a fact: it shows if its folded node is asked about."""
    HIDDEN = 4
