"""Small graphs in Turtle, and their facts as short lines."""

import re
from dataclasses import replace

from recap.model.facts import Literal, Standing, is_blank
from recap.run import Run

EX = "http://example.org/"
NAMESPACES = {
    "": EX,
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "owl": "http://www.w3.org/2002/07/owl#",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "xl": "http://www.w3.org/2008/05/skos-xl#",
    "org": "http://www.w3.org/ns/org#",
    "time": "http://www.w3.org/2006/time#",
    "prov": "http://www.w3.org/ns/prov#",
    "schema": "https://schema.org/",
    "dct": "http://purl.org/dc/terms/",
    "ftm": "https://w3id.org/ftm#",
    "crm": "http://www.cidoc-crm.org/cidoc-crm/",
    "biolink": "https://w3id.org/biolink/vocab/",
    "oio": "http://www.geneontology.org/formats/oboInOwl#",
    "dbo": "http://dbpedia.org/ontology/",
    "wikibase": "http://wikiba.se/ontology#",
    "wd": "http://www.wikidata.org/entity/",
    "wdt": "http://www.wikidata.org/prop/direct/",
    "wdno": "http://www.wikidata.org/prop/novalue/",
    "p": "http://www.wikidata.org/prop/",
    "ps": "http://www.wikidata.org/prop/statement/",
    "pq": "http://www.wikidata.org/prop/qualifier/",
    "pqv": "http://www.wikidata.org/prop/qualifier/value/",
    "pr": "http://www.wikidata.org/prop/reference/",
}
HEAD = "".join(f"PREFIX {prefix}: <{iri}>\n" for prefix, iri in NAMESPACES.items())


def short(term):
    if isinstance(term, Literal):
        return term.text
    return "_" if is_blank(term) else re.split("[/#]", term)[-1]


def view(graph, **rule):
    return graph._source.under(replace(graph._source.rule, **rule))


def every_edge(source):
    subjects, predicates, objects = source.adjacency.edge_table()
    return source.adjacency.edges(subjects, 2 * predicates, objects)


def every_fact(source):
    return [fact for own in source.facts(every_edge(source), Run()).values() for fact in own]


def line(fact):
    """Such as "ana memberOf lab 1990..1994 role=chair negated"."""
    period = f"{'within ' * fact.period.once}{fact.period}{'ended' * fact.period.ended}"
    qualifiers = sorted(f"{q.meaning}={short(q.value)}" for q in fact.qualifiers)
    standing = "" if fact.standing is Standing.ASSERTED else fact.standing
    return " ".join(filter(None, [*map(short, fact.edge), period, *qualifiers, standing]))


def lines(graph, **rule):
    return sorted(map(line, every_fact(view(graph, **rule))))


def routes(graph, first, last, k=3, **options):
    """The entities along each path."""
    paths = graph.paths(
        *(EX + end[1:] if end[0] == ":" else end for end in (first, last)), k=k, **options
    )
    return sorted(" ".join(map(short, path.nodes)) for path in paths)
