"""One name to one entity, or an error that lists the candidates."""

import re
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor

from recap.errors import AmbiguousEntityError, RecapError, UnknownEntityError
from recap.model.text import printable
from recap.run import Run
from recap.sources.abilities import Ability
from recap.sources.base import Source
from recap.sources.folding import fold
from recap.sources.names import addresses
from recap.sources.names.choosing import Rank, Wanted, best
from recap.sources.names.listing import MOST_LISTED, listing
from recap.sources.names.sightings import Sighting, Sightings
from recap.sources.names.spellings import distinct, tidy
from recap.sources.prefixes import Prefixes
from recap.vocabulary.public import is_page

_LONGEST_NAME = 2000
_NEAR = 20
_MOST_WEIGHED = 200


def as_typed(source: Source, name: str) -> str | None:
    """The IRI that `name` spells outright, without asking the source whether it has it."""
    iri = Prefixes(source.prefixes).expand(name)
    return iri if iri and addresses.is_well_formed(iri) and not is_page(iri) else None


def resolve(source: Source, names: Sequence[str], run: Run) -> tuple[str, ...]:
    """One IRI for each name. A failed lookup is an error, never "unknown"."""
    return _resolve(source, [_read(name, source) for name in names], run)


def resolve_predicate(source: Source, name: str, run: Run) -> str:
    """A predicate by IRI, prefixed name or label."""
    return _resolve(source, [_read(name, source, predicate=True)], run)[0]


def search(source: Source, text: str, limit: int, run: Run) -> list[str]:
    """Entities for a whole or partial name, likeliest first."""
    wanted = Wanted.read(text[:_LONGEST_NAME], source)
    found, respelt = _surveys(source, [wanted], run)
    found |= respelt
    addressed = wanted.addressed(found)
    if addressed and wanted.address and not addressed.is_predicate:
        return _meant(source, [addressed], run)[:limit]
    fits = wanted.ranked(found)
    exact = [addressed] if addressed and not addressed.is_predicate else []
    for rank in dict.fromkeys(rank for rank, _ in fits):
        alike = {sighting.iri: sighting for other, sighting in fits if other == rank}
        exact += [alike[iri] for iri in _best_connected(source, list(alike), run)]
    near = (
        _near(source, wanted, limit, run, more=bool(exact)).values() if len(exact) < limit else ()
    )
    return _meant(source, [*exact, *filter(wanted.of_its_kind, near)], run)[:limit]


def _read(name: str, source: Source, *, predicate: bool = False) -> Wanted:
    if not tidy(name):
        raise UnknownEntityError("A name is empty. Give a label, a prefixed name or an IRI.", name)
    if len(name) > _LONGEST_NAME:
        raise UnknownEntityError(
            f"'{printable(name[:40])}…' is too long for a name. Give a label or an IRI.", name
        )
    return Wanted.read(name, source, predicate=predicate)


def _resolve(source: Source, names: Sequence[Wanted], run: Run) -> tuple[str, ...]:
    asking = run.part()
    found, respelt = _surveys(source, names, asking) if names else ({}, {})
    asking.require_complete()
    return tuple(
        _one(source, wanted, found if wanted.is_among(found) else found | respelt, asking)
        for wanted in names
    )


def _surveys(source: Source, names: Sequence[Wanted], run: Run) -> tuple[Sightings, Sightings]:
    """What has these very names, and what has other spellings of those that nothing has.

    A name with no capital is seldom spelt as the graph has it, so its second survey does not wait.
    """
    casual = [w for w in names if w.name.islower() and not (w.address or w.predicate)]
    hoping, early = run.part(optional=True), None
    if casual and not source.can(Ability.FREE_READS, run):
        pool = ThreadPoolExecutor(1, thread_name_prefix="recap-lookup")
        early = pool.submit(_second_survey, source, casual, hoping)
        pool.shutdown(wait=False)
    found = _first_survey(source, names, run)
    missing = [wanted for wanted in names if run.complete and not wanted.is_among(found)]
    others = [wanted for wanted in missing if not (early and wanted in casual)]
    respelt = _second_survey(source, others, run) if others else {}
    if early and others != missing:
        respelt |= early.result()
        run.absorb(hoping.completeness)
    hoping.abandon()
    return found, respelt


def _first_survey(source: Source, names: Sequence[Wanted], run: Run) -> Sightings:
    plain = [wanted for wanted in names if wanted.address is None]
    iris = {iri for wanted in names for iri in wanted.readings}
    for wanted in plain:
        if wanted.predicate:  # Of two twins, only one may have a label.
            iris.update(addresses.guesses(wanted.words, source.prefixes, predicate=True))
    labels = distinct(text for wanted in plain for text in (wanted.name, wanted.words))
    return source.survey(labels, iris, run)


def _one(source: Source, wanted: Wanted, found: Sightings, run: Run) -> str:
    if addressed := wanted.addressed(found):
        if not wanted.of_its_kind(addressed) and not _has_edges(source, addressed.iri, run):
            raise _unknown(source, wanted, {addressed.iri: addressed}, [], run)
        return _only(source, wanted, [addressed], run)
    if not (fits := wanted.ranked(found)):
        near = _near_or_error(source, wanted, run)
        if not (fits := wanted.ranked(near)):
            candidates = _meant(source, filter(wanted.of_its_kind, near.values()), run)
            raise _unknown(source, wanted, found | near, candidates, run)
    chosen = _only(source, wanted, best(fits, predicate=wanted.predicate), run)
    _note_doubt(source, wanted, chosen, fits, run)
    return chosen


def _second_survey(source: Source, names: Sequence[Wanted], run: Run) -> Sightings:
    """Other spellings, and IRIs made from the name."""
    # Some labels look like an address.
    labels = distinct(text for w in names if w.address for text in (w.name, w.words))
    found = source.survey(labels, (), run) if labels else {}
    guesses = {
        iri
        for w in names
        for iri in addresses.guesses(w.words, source.prefixes, predicate=w.predicate)
    }
    return source.survey(distinct(w.words for w in names), guesses, run, respelt=True) | found


def _near(source: Source, wanted: Wanted, limit: int, run: Run, *, more: bool = False) -> Sightings:
    """Things with a similar name, likeliest first; a few more, as some may be of the wrong kind."""
    suggest = source.suggest_more if more else source.suggest
    if wanted.predicate and source.can(Ability.FREE_READS, run):
        iris = _similar_predicates(source, wanted.words, limit, run)
    else:
        iris = suggest(wanted.words, limit + MOST_LISTED, run)
    if not iris and (title := re.sub(r"\s*\(.*", "", wanted.words)) not in ("", wanted.words):
        iris = suggest(title, limit + MOST_LISTED, run)
    found = source.survey((), iris, run)
    return {iri: found[iri] for iri in iris if iri in found}


def _near_or_error(source: Source, wanted: Wanted, run: Run) -> Sightings:
    """Raises if the search was cut, since the name might then belong to something unseen."""
    searching = run.part(optional=True)
    near = _near(source, wanted, _NEAR, searching)
    source.inspect(near, searching)
    try:
        searching.require_complete()
    except RecapError as error:
        run.check()
        seen = [iri for iri, sighting in near.items() if wanted.of_its_kind(sighting)]
        raise type(error)(
            f"Nothing in {source.name} is called exactly '{printable(tidy(wanted.name))}', and "
            "the search for other spellings did not finish.",
            *error.parts,
            "An exact label or an IRI needs no search.",
            f"Found so far:\n{listing(source, seen, run)}" if seen else "",
        ) from None
    return near


def _similar_predicates(source: Source, text: str, limit: int, run: Run) -> list[str]:
    from rapidfuzz import fuzz, process

    labels = source.labels(source.predicate_counts(run), run)
    alike = process.extract(
        text, labels, scorer=fuzz.ratio, processor=fold, score_cutoff=65, limit=limit
    )
    holding = [iri for iri, label in labels.items() if fold(text) in fold(label)]
    return distinct([*(iri for _, _, iri in alike), *holding])[:limit]


def _meant(source: Source, sightings: Iterable[Sighting], run: Run) -> list[str]:
    """The distinct things that these stand for, past redirects."""
    iris = [
        iri
        for sighting in sightings
        for iri in sorted(sighting.targets) or [sighting.claim or sighting.iri]
    ]
    standing = source.canonical(iris, run)
    return distinct(standing.get(iri, iri) for iri in iris)


def _only(source: Source, wanted: Wanted, sightings: Sequence[Sighting], run: Run) -> str:
    if wanted.predicate or not sightings[0].claim:
        meant = _meant(source, sightings, run)
    else:  # A Wikibase property that was asked for as an entity.
        meant = [sightings[0].iri]
    if any(sighting.targets for sighting in sightings):
        meant = _past_further_redirects(source, meant, run)
    run.require_complete()
    if len(meant) == 1:
        if all(seen.targets and not is_page(seen.iri) for seen in sightings):
            target = Prefixes(source.prefixes).shorten(meant[0])
            run.note(printable(f"'{tidy(wanted.name)}' was redirected to {target}."))
        return meant[0]
    meant = _best_connected(source, meant, run)
    raise AmbiguousEntityError(
        f"'{printable(tidy(wanted.name))}' fits {len(meant):,} "
        f"{'predicates' if wanted.predicate else 'entities'} in {source.name}. "
        f"Name one as it stands at the end of its line:\n{listing(source, meant, run)}",
        wanted.name,
        meant,
    )


def _past_further_redirects(source: Source, iris: list[str], run: Run) -> list[str]:
    seen: set[str] = set()
    while not seen.issuperset(iris) and len(seen) < _MOST_WEIGHED:
        seen.update(iris)
        found = source.survey((), iris, run)
        iris = _meant(source, [found.get(iri) or Sighting(iri) for iri in iris], run)
    return iris


def _best_connected(source: Source, iris: list[str], run: Run) -> list[str]:
    if not 1 < len(iris) <= _MOST_WEIGHED:
        return iris
    degrees = source.degrees(iris, run.part(0.05, optional=True))
    return sorted(iris, key=lambda iri: -degrees.get(iri, 0))


def _has_edges(source: Source, iri: str, run: Run) -> bool:
    edges = source.about([iri], run).edges([iri], run, limit=1)
    run.require_complete()
    return bool(edges)


def _note_doubt(
    source: Source, wanted: Wanted, chosen: str, fits: Sequence[tuple[Rank, Sighting]], run: Run
) -> None:
    """Say so when a name that was not typed as the graph has it could have meant something else."""
    if wanted.predicate:
        return
    shorten = Prefixes(source.prefixes).shorten
    taken = f"'{tidy(wanted.name)}' was taken to mean {shorten(chosen)}"
    if wanted.address and not any(addresses.same_address(iri, chosen) for iri in wanted.readings):
        run.note(printable(f"{taken}, which has that name."))
    elif fits[0][0].spelling > 1 and len(fits) > 1:
        rivals = [iri for iri in _meant(source, (seen for _, seen in fits), run) if iri != chosen]
        if rivals:
            run.note(printable(f"{taken}, not {' or '.join(map(shorten, rivals[:3]))}."))


def _unknown(
    source: Source, wanted: Wanted, seen: Sightings, candidates: Sequence[str], run: Run
) -> UnknownEntityError:
    run.require_complete()
    name = printable(tidy(wanted.name))
    kind, other = ("predicate", "an entity") if wanted.predicate else ("entity", "a predicate")
    message = f"No {kind} in {source.name} is called '{name}'"
    if any(
        wanted.rank(sighting) is not None or iri in wanted.readings
        for iri, sighting in seen.items()
    ):
        message += f"; only {other} is"
    candidates = candidates[:MOST_LISTED]
    if candidates:
        message += f". The nearest:\n{listing(source, candidates, run)}"
    else:
        message += ". Check the spelling and the graph, or search for a part of the name."
    for gap in source.loading.gaps:
        message += f"\nIt may be in a part that was not read. {gap.message}"
    return UnknownEntityError(message, wanted.name, candidates)
