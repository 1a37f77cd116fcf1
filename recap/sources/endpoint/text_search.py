"""Queries for the text indexes of engines. Each index is optional, so no hit proves nothing."""

from recap.model.facts import Literal
from recap.sources.endpoint import text_patterns as patterns
from recap.sources.endpoint.held_names import Naming
from recap.sources.sparql import among, checked_among, term
from recap.vocabulary import stores

MOST_HITS = 1000


def queries(engine: str, text: str, naming: Naming) -> list[str]:
    """Each selects `?e ?text`. Without the index, its predicate is one that no triple has."""
    if not patterns.words(text):
        return []
    lucene = term(Literal(patterns.lucene(text)))
    named = f"?e ?p ?text FILTER({checked_among('?p', naming.direct)})"
    match engine:
        case "virtuoso":
            # It takes no wildcard in a short last word, so the others are also tried alone.
            *first, last = patterns.words(text)
            tried = (
                [text, " ".join(first)] if first and len(last) < patterns.WILDCARD_AFTER else [text]
            )
            holding = f"?e ?p ?text . ?text {term(stores.VIRTUOSO_TEXT)}"
            finding = [f"{holding} {term(Literal(patterns.free_text(each)))}" for each in tried]
            named = f"FILTER({among('?p', naming.direct)})"
        case "blazegraph":
            search, every = (term(stores.BLAZEGRAPH_TEXT + p) for p in ("search", "matchAllTerms"))
            words = term(Literal(patterns.lucene(text).replace(" AND ", " ")))
            finding = [f'?text {search} {words} ; {every} "true"']
        case "jena":
            finding = [f"?e {term(stores.JENA_TEXT)} {lucene}"]
        case "rdf4j":
            matches, query = (term(stores.RDF4J_TEXT + p) for p in ("matches", "query"))
            finding = [
                f"?text {term(stores.GRAPHDB_TEXT)} {lucene}",
                f"?e {matches} [ {query} {lucene} ]",
            ]
        case _:
            return []
    return [
        f"SELECT DISTINCT ?e ?text {{ {found} . {named} }} ORDER BY STRLEN(?text) LIMIT {MOST_HITS}"
        for found in finding
    ]
