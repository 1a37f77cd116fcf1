"""What a source can say of its size beyond its links."""

from collections import Counter
from typing import NamedTuple


class Stock(NamedTuple):
    facts: int
    """Those behind its links. Three payments are three facts of one link."""
    unasserted: int
    types: Counter[str]
    """How many of the entities with a link have each type."""
    overlapping: bool = False
    """Whether an entity may be counted in `types` for each of several graphs."""
