"""Many names at once, each with its own outcome. A bad one does not stop the others."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from recap.errors import AmbiguousEntityError, EntityError, RecapError
from recap.model.answer import Cause
from recap.model.name_lists import ListedName, NameStatus
from recap.model.text import readable
from recap.run import Run
from recap.sources.abilities import Ability
from recap.sources.base import Source
from recap.sources.folding import fold
from recap.sources.names import addresses
from recap.sources.names.choosing import Rank, Wanted, best
from recap.sources.names.listing import MOST_LISTED
from recap.sources.names.resolver import resolve
from recap.sources.names.sightings import Sighting, Sightings
from recap.sources.names.spellings import distinct, tidy
from recap.sources.threads import side_by_side

_LONGEST = 2_000
_MOST_SUGGESTED = {True: 25, False: 5}
"""Unknown names that get candidates, by whether reads are free. Each takes a search."""
_SUGGESTING_SECONDS = 10.0
_AT_ONCE = 4

_Fits = list[tuple[Rank, Sighting]]


def resolve_each(source: Source, names: Sequence[ListedName], run: Run) -> list[ListedName]:
    """The names with their outcome. A failed lookup leaves one `UNCHECKED`, and a gap on `run`."""
    texts = list(dict.fromkeys(name.text for name in names))
    asking = run.part()
    fits = _fits(source, texts, asking)
    outcomes = {text: ListedName(text, remark="Its lookup did not finish.") for text in texts}
    if _answered(asking):
        plain = {text: iri for text, own in fits.items() if (iri := _beyond_doubt(own))}
        standing = source.canonical(set(plain.values()), asking)
    if _answered(asking):
        outcomes |= {
            text: ListedName(text, status=NameStatus.FOUND, entity=standing.get(iri, iri))
            for text, iri in plain.items()
        }
        doubtful = [text for text in texts if fits.get(text) and text not in plain]
        outcomes |= _one_by_one(source, doubtful, run)
        outcomes |= _unsighted(source, [text for text in texts if not fits.get(text)], run)
    return [replace(outcomes[name.text], file=name.file, row=name.row) for name in names]


def known_names(source: Source, texts: Collection[str], run: Run) -> set[str]:
    """Those that at least one entity goes by."""
    return {text for text, fits in _fits(source, list(texts), run).items() if fits}


def _answered(run: Run) -> bool:
    """Data that can never be read does not spoil a lookup."""
    return all(gap.cause is Cause.SKIPPED for gap in run.completeness.gaps)


def _fits(source: Source, texts: Sequence[str], run: Run) -> dict[str, _Fits]:
    """What each name may stand for: by its exact spelling, and failing that by likely ones."""
    usable = (text for text in texts if tidy(text) and len(text) <= _LONGEST)
    wanted = [Wanted.read(text, source) for text in usable]
    labels = distinct(t for each in wanted if each.address is None for t in (each.name, each.words))
    iris = {iri for each in wanted for iri in each.readings}
    fits = _matched(wanted, source.survey(labels, iris, run))
    if missing := [each for each in wanted if not fits[each.name]]:
        words = distinct(each.words for each in missing)
        guesses = {i for w in words for i in addresses.guesses(w, source.prefixes, predicate=False)}
        found = source.survey(words, guesses, run, respelt=True)
        if addressed := distinct(each.name for each in missing if each.address):
            found |= source.survey(addressed, (), run)  # Some labels look like an address.
        fits |= _matched(missing, found)
    return fits


def _matched(wanted: Sequence[Wanted], found: Sightings) -> dict[str, _Fits]:
    by_key: dict[str, Sightings] = defaultdict(dict)
    for iri, sighting in found.items():
        spelt = (readable(iri), *(naming.text.text for naming in sighting.names))
        for key in {*map(fold, spelt), *sighting.keys}:
            by_key[key][iri] = sighting

    def fits(each: Wanted) -> _Fits:
        if addressed := each.addressed(found):
            return [(Rank(), addressed)]
        ranked = each.ranked(by_key[fold(each.name)] | by_key[fold(each.words)])
        # An address that fits by its words alone deserves the resolver's note.
        return ranked * 2 if each.address else ranked

    return {each.name: fits(each) for each in wanted}


def _beyond_doubt(fits: _Fits) -> str:
    """The IRI, if there is nothing to weigh or to tell."""
    if not fits or (len(fits) > 1 and fits[0][0].spelling > 1):
        return ""
    only, *rivals = best(fits, predicate=False)
    return "" if rivals or only.targets or only.is_predicate else only.iri


def _one_by_one(source: Source, texts: Sequence[str], run: Run) -> Mapping[str, ListedName]:
    with side_by_side(source, _AT_ONCE, run) as pool:
        outcomes = [pool.submit(_outcome, source, text, run) for text in texts]
        return {text: outcome.result() for text, outcome in zip(texts, outcomes, strict=True)}


def _unsighted(source: Source, texts: Sequence[str], run: Run) -> dict[str, ListedName]:
    remark = f"It was not found in {source.name}, under this spelling or a likely other."
    outcomes = {text: ListedName(text, status=NameStatus.UNKNOWN, remark=remark) for text in texts}
    most = _MOST_SUGGESTED[source.can(Ability.FREE_READS, run)]
    searching = run.part(0.25, optional=True, most=_SUGGESTING_SECONDS)
    searched = _one_by_one(source, texts[:most], searching).items()
    return outcomes | {t: each for t, each in searched if each.status is not NameStatus.UNCHECKED}


def _outcome(source: Source, text: str, run: Run) -> ListedName:
    asking = run.part(optional=True)
    try:
        asking.check()
        (entity,) = resolve(source, [text], asking)
    except AmbiguousEntityError as error:
        remark = f"{len(error.candidates):,} entities have this name."
        candidates = error.candidates[:MOST_LISTED]
        return ListedName(text, status=NameStatus.AMBIGUOUS, candidates=candidates, remark=remark)
    except EntityError as error:
        remark = re.sub(r"(?s) The nearest:.*|\n.*", "", str(error))
        return ListedName(
            text, status=NameStatus.UNKNOWN, candidates=error.candidates, remark=remark
        )
    except RecapError:
        run.absorb(asking.completeness)
        return ListedName(text, remark="Its lookup did not finish.")
    remark = " ".join(asking.completeness.notes)
    return ListedName(text, status=NameStatus.FOUND, entity=entity, remark=remark)
