"""Which of the things sighted a typed name means."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple
from urllib.parse import unquote

from recap import vocabulary as v
from recap.model.text import readable
from recap.sources.base import Source
from recap.sources.folding import fold
from recap.sources.names import addresses
from recap.sources.names.sightings import Naming, Sighting, Sightings
from recap.sources.names.spellings import distance, tidy
from recap.sources.prefixes import Prefixes
from recap.vocabulary import public

_TRUE_LABELS = (v.LABEL, v.SKOS + "prefLabel")


class Rank(NamedTuple):
    """How well a thing fits a name. The least is the best."""

    unlabelled: bool = False
    spelling: int = 0
    foreign: bool = False
    alias: bool = False


@dataclass(frozen=True)
class Wanted:
    """A typed name, and what it may be."""

    name: str
    predicate: bool
    languages: tuple[str, ...]
    address: str | None
    readings: tuple[str, ...]

    @classmethod
    def read(cls, name: str, source: Source, *, predicate: bool = False) -> "Wanted":
        prefixes = Prefixes(source.prefixes)
        readings = addresses.readings(name, prefixes, predicate=predicate)
        address = addresses.spelt(name, prefixes)
        return cls(name, predicate, source.languages, address, tuple(readings))

    @property
    def words(self) -> str:
        """The name as a label would have it."""
        if self.address is None and self.predicate and tidy(self.name).isalpha():
            return readable("name:" + tidy(self.name))  # birthPlace is "birth place".
        if self.address is None:  # A title may be copied from an address: Ren_%26_Stimpy.
            return tidy(unquote(self.name))
        return public.wikipedia_title(self.address) or readable(
            self.address.replace("/page/", "/resource/")
        )

    def of_its_kind(self, sighting: Sighting) -> bool:
        return sighting.is_predicate == self.predicate

    def addressed(self, found: Sightings) -> Sighting | None:
        """The thing whose IRI was typed. Of a page and its topic, that is the topic."""
        present = [found[iri] for iri in self.readings if iri in found]
        if self.predicate:
            present = [sighting for sighting in present if sighting.is_predicate]
        elif self.address and public.is_page(self.address):
            present.sort(key=lambda seen: public.is_page(seen.iri) and not seen.targets)
        return present[0] if present else None

    def is_among(self, found: Sightings) -> bool:
        return bool(self.addressed(found) or self.ranked(found))

    def ranked(self, found: Sightings) -> list[tuple[Rank, Sighting]]:
        """The things of the wanted kind that go by this name, best first."""
        fits = [
            (rank, sighting)
            for sighting in found.values()
            if self.of_its_kind(sighting) and (rank := self.rank(sighting)) is not None
        ]
        # A thing wins over the pages that bear its name.
        fitting = {sighting.iri for _, sighting in fits}
        fits = [fit for fit in fits if fitting.isdisjoint(fit[1].topics)] or fits
        return sorted(fits, key=lambda fit: (fit[0], fit[1].iri))

    def rank(self, sighting: Sighting) -> Rank | None:
        if self.address and any(addresses.same_address(i, sighting.iri) for i in self.readings):
            return Rank()
        # The end of an IRI is no name, but the title of an article is one.
        name = (public.wikipedia_title(self.address) or self.name) if self.address else self.name
        ranks = [
            self._naming_rank(text, naming, sighting)
            for text in {name, name if self.address else self.words}
            for naming in sighting.names
        ]
        own = readable(sighting.iri)
        for text in (own, own.replace(" ", "")) if self.predicate else (own,):
            spellings = (distance(typed, text) for typed in (name, unquote(name)))
            ranks += [Rank(True, spelling) for spelling in spellings if spelling is not None]
        if fold(name) in sighting.keys:
            ranks.append(Rank(True, 3, alias=True))
        return min((rank for rank in ranks if rank is not None), default=None)

    def _naming_rank(self, name: str, naming: Naming, sighting: Sighting) -> Rank | None:
        if (spelling := distance(name, naming.text.text)) is None:
            return None
        alias = (
            naming.predicate in v.ALIASES
            or (sighting.labelled and naming.predicate not in _TRUE_LABELS)
            or public.is_category(sighting.iri)  # It shares the label of its topic.
        )
        foreign = not {naming.text.lang, naming.text.lang.partition("-")[0]} & {*self.languages}
        return Rank(False, spelling, foreign, alias)


def best(fits: Sequence[tuple[Rank, Sighting]], *, predicate: bool) -> list[Sighting]:
    """Those that fit equally well, and better than the rest."""
    if predicate:
        fits = [fit for fit in fits if fit[1].used or fit[1].claim] or fits
        # Of twins, the curated one is meant.
        iris = {sighting.iri for _, sighting in fits}
        curated = {iri for iri in iris if not v.BUILT_IN.has_mark(iri, "raw")}
        if len({_namespace(v.BUILT_IN.namesake(iri) or iri) for iri in iris}) == 1:
            fits = [fit for fit in fits if fit[1].iri in curated] or fits
    return [sighting for rank, sighting in fits if rank == fits[0][0]]


def _namespace(iri: str) -> str:
    return iri.rpartition("/")[0]
