"""An open graph in plain words, to compare with what its tables say."""

from dataclasses import replace

from recap import vocabulary as v
from recap.model.facts import Literal
from recap.run import Run


def _name(graph, term):
    return term.text if isinstance(term, Literal) else graph._source.labels([term], Run())[term]


def edges(graph):
    source = graph._source
    return source.triples(Run(), predicates=source.predicate_counts(Run()))


def links(graph):
    """Sorted "source|relation|target"."""
    linking = (edge for edge in edges(graph) if isinstance(edge.object, str))
    return sorted("|".join(_name(graph, iri) for iri in edge) for edge in linking)


def facts(graph):
    """In the order of their rows: the link, its period if any, and its qualifiers by meaning."""
    source = graph._source.under(replace(graph._source.rule, unasserted=True))
    every = source.triples(Run(), predicates=source.predicate_counts(Run()))
    found = [fact for own in source.facts(every, Run()).values() for fact in own]
    told = []
    for fact in sorted(found, key=lambda fact: fact.evidence[0].row):
        own = {"link": "|".join(_name(graph, iri) for iri in fact.edge)}
        own |= {"period": str(fact.period)} if fact.period.dated else {}
        own |= {"standing": fact.standing.value} if fact.standing != "asserted" else {}
        for meaning, predicate, value in fact.qualifiers:
            key = _name(graph, predicate) if meaning == "other" else meaning.value
            own[key] = "; ".join(
                [*own.get(key, "").split("; ")[key not in own :], _name(graph, value)]
            )
        told.append(own)
    return told


def about(graph, name):
    """The types, aliases, description and attributes of an entity."""
    source, said = graph._source, {}
    words = {v.TYPE: "a", v.SKOS + "altLabel": "alias", v.RDFS + "comment": "description"}
    [iri] = source.named(name, Run())
    for _, predicate, value in source.triples(Run(), subjects=[iri]):
        if predicate in words or "/column/" in predicate:
            key = words.get(predicate) or _name(graph, predicate)
            said[key] = "; ".join(sorted([*filter(None, [said.get(key)]), _name(graph, value)]))
    return said


def notes(graph):
    return "\n".join(graph._source.loading.notes)


def gaps(graph):
    return "\n".join(gap.message for gap in graph._source.loading.gaps)
