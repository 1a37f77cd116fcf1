"""Finding entities by name on an endpoint."""

from typing import TYPE_CHECKING

from recap.model.facts import Literal
from recap.run import Run
from recap.sources import vocabulary as v
from recap.sources.sparql import among, term

if TYPE_CHECKING:
    from recap.sources.endpoint.source import EndpointSource


def named(source: "EndpointSource", name: str, run: Run) -> list[str]:
    patterns = (f"{{ ?e ?p {term(Literal(name, tag))} }}" for tag in source.languages)
    test = among("?p", v.LABELS + v.ALIASES)
    query = f"SELECT DISTINCT ?e {{ {' UNION '.join(patterns)} FILTER({test}) }}"
    return sorted(str(row["e"]) for row in source.select(query, run) if "e" in row)


def suggest(source: "EndpointSource", text: str, limit: int, run: Run) -> list[str]:
    test = f"CONTAINS(LCASE(STR(?text)), {term(Literal(text.lower()))})"
    query = f"SELECT DISTINCT ?e {{ ?e {term(v.LABEL)} ?text FILTER({test}) }} LIMIT {limit}"
    return [str(row["e"]) for row in source.select(query, run) if "e" in row]
