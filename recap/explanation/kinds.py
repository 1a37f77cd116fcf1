"""Which one of an entity's types to show."""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import lru_cache

from recap.model.text import readable
from recap.sources import vocabulary as v

_FAMILIAR = (
    *("fictionalcharacter", "person", "q5", "film", "televisionshow", "book", "album", "song"),
    *("videogame", "programminglanguage", "software", "band", "soccerclub", "sportsteam"),
    *("university", "company", "politicalparty", "country", "city", "settlement", "award"),
    *("event", "organisation", "organization", "place", "work"),
)
"""Few and everyday, so that a legend stays short. The earlier wins."""
_VAGUE = ("thing", "agent", "resource", "namedindividual", "eukaryote", "species", "animal")
_SECOND_HAND = ("http://dbpedia.org/class/yago/", "http://www.ontologydesignpatterns.org/")


def main_types(types: Mapping[str, Sequence[str]]) -> dict[str, str]:
    """A familiar type if there is one, else the one that is rarest among these entities."""
    uses = Counter(kind for kinds in types.values() for kind in kinds)
    return {
        entity: min(kinds, key=lambda kind: (*_standing(kind), uses[kind], kind))
        for entity, kinds in types.items()
        if kinds
    }


@lru_cache(maxsize=10_000)
def _standing(kind: str) -> tuple[bool, int, bool]:
    name = readable(kind).replace(" ", "").lower()
    familiar = _FAMILIAR.index(name) if name in _FAMILIAR else len(_FAMILIAR)
    return kind.startswith(_SECOND_HAND) or name in _VAGUE, familiar, kind.startswith(v.WD)
