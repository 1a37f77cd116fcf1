"""The names and descriptions of given IRIs on an endpoint, in the languages that can be shown."""

from collections.abc import Collection, Sequence

from recap.model.facts import Literal, Triple
from recap.run import Run
from recap.sources.base import Row
from recap.sources.endpoint.client import Client
from recap.sources.endpoint.held_names import Naming, held_names
from recap.sources.endpoint.jobs import Job, batched, gather
from recap.sources.names.spellings import ends_in_code
from recap.sources.sparql import checked_among, is_iri, term, values
from recap.vocabulary import BUILT_IN, LABEL

_CLAIM = BUILT_IN.giving("claim")[0]
_AT_ONCE = 1000


def read(
    client: Client,
    naming: Naming,
    languages: Sequence[str],
    iris: Collection[str],
    predicates: Sequence[str],
    run: Run,
) -> list[Triple]:
    """A code with no name in `languages` gets its names in all others, at a second request."""
    are_names = LABEL in predicates
    chosen = checked_among("?p", predicates)
    spoken = " || ".join(
        f"LANGMATCHES(LANG(?text), {term(Literal(tag))})" if tag else 'LANG(?text) = ""'
        for tag in languages
    )

    def in_languages(items: Sequence[str]) -> str:
        bound = values("?e", items)
        texts = (
            f"SELECT DISTINCT ?e ?p ?text {{ {{ {bound} ?e ?p ?text }} UNION "
            f"{{ {bound} ?property {term(_CLAIM)} ?e . ?property ?p ?text }} "
            f"FILTER({chosen} && ({spoken})) }}"
        )
        if not (codes := list(filter(ends_in_code, items)) if are_names else ()):
            return texts
        named = f"SELECT DISTINCT ?e {{ {values('?e', codes)} ?e ?p ?text FILTER({chosen}) }}"
        return f"SELECT ?e ?p ?text {{ {{ {texts} }} UNION {{ {named} }} }}"

    def in_any(items: Sequence[str]) -> str:
        return (
            f"SELECT DISTINCT ?e ?p ?text {{ {values('?e', items)} ?e ?p ?text FILTER({chosen}) }}"
        )

    def rows_of(job: Job) -> list[Row]:
        answers = gather(client, batched(job, _AT_ONCE), run, "Reading names")
        return [row for _, rows in answers for row in rows if "e" in row]

    rows = rows_of(Job(in_languages, list(filter(is_iri, set(iris))), binds=_binds))
    foreign = {str(row["e"]) for row in rows} - {row["e"] for row in rows if "text" in row}
    rows += rows_of(Job(in_any, list(foreign), binds=["e", "p", "text"]))
    found = [Triple(str(r["e"]), str(r["p"]), r["text"]) for r in rows if r.keys() >= {"p", "text"}]
    found += held_names(client, naming, iris, run) if are_names else ()
    return [triple for triple in found if triple.predicate in predicates]


def _binds(row: Row, _: Sequence[str]) -> Sequence[str]:
    """A row with a code alone says that it has some name."""
    return ("e", "p", "text") if "p" in row or "text" in row else ("e",)
