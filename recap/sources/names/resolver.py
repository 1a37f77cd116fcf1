"""One name to one entity, or an error that lists the candidates."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

from recap.errors import AmbiguousEntityError, UnknownEntityError
from recap.run import Run
from recap.sources.base import Source
from recap.sources.prefixes import Prefixes
from recap.sources.sparql import is_iri


def as_typed(source: Source, name: str) -> str | None:
    """The IRI that `name` spells outright, without asking the source whether it has it."""
    iri = Prefixes(source.prefixes).expand(name)
    return iri if iri and is_iri(iri) else None


def resolve(source: Source, names: Sequence[str], run: Run) -> tuple[str, ...]:
    """One IRI for each name. A failed lookup is an error, never "unknown"."""
    if source.adjacency is not None:
        return tuple(_resolve(source, name, run) for name in names)
    with ThreadPoolExecutor(4, thread_name_prefix="recap-names") as pool:
        return tuple(pool.map(lambda name: _resolve(source, name, run), names))


def resolve_predicate(source: Source, name: str, run: Run) -> str:
    """A predicate by IRI, prefixed name or label."""
    return _resolve(source, name, run)


def search(source: Source, text: str, limit: int, run: Run) -> list[str]:
    """Entities for a whole or partial name, likeliest first."""
    iri = as_typed(source, text)
    exact = sorted(source.known([iri], run)) if iri else source.named(text, run)
    return list(dict.fromkeys([*exact, *source.suggest(text, limit, run)]))[:limit]


def _resolve(source: Source, name: str, run: Run) -> str:
    asking = run.part()
    iri = as_typed(source, name)
    found = sorted(source.known([iri], asking)) if iri else source.named(name, asking)
    asking.require_complete()
    if len(found) == 1:
        return found[0]
    if found:
        raise AmbiguousEntityError(f"'{name}' fits several: {', '.join(found)}", name, found)
    near = source.suggest(name, 5, run.part(optional=True))
    raise UnknownEntityError(f"No entity is called '{name}'. Nearest: {near}", name, near)
