"""The relations that a table or a graph file says have no direction."""

from recap.run import Run
from recap.sources.abilities import Ability
from recap.sources.base import Source
from recap.vocabulary import TYPE

UNDIRECTED = "https://recap.example/table/Undirected"
"""Their class. They are symmetric too, but here even the way a row is written means nothing."""


def undirected_in(source: Source, run: Run) -> tuple[str, ...]:
    """No endpoint is asked, since only files have any."""
    files = (each for each in source.parts or [source] if each.can(Ability.FREE_READS, run))
    typed = (file.triples(run, predicates=[TYPE], objects=[UNDIRECTED]) for file in files)
    return tuple(sorted({triple.subject for own in typed for triple in own}))
