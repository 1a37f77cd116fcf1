"""A graph as a person would read it back: by names."""

from dataclasses import replace

import recap
from recap import vocabulary as v
from recap.model.facts import Literal
from recap.run import Run
from recap.wording.paths import Teller
from recap.wording.reading import read_glossary
from recap.wording.words import Words


def opened(*graphs, **options):
    return recap.open_graph(*graphs, cache=False, **options)


def _view(graph, **changes):
    source = graph._source
    return source.under(replace(source.rule.changed(follow=v.SUBCLASSES), **changes))


def _edges(source):
    return source.adjacency.edges(*_steps(source.adjacency))


def _steps(adjacency):
    subjects, predicates, objects = adjacency.edge_table()
    return subjects, 2 * predicates, objects


def said(graph):
    """Each link as a sentence of its own, without its qualifiers. "~" ends a symmetric one."""
    source = _view(graph)
    edges = _edges(source)
    entities, predicates = {e for edge in edges for e in edge[::2]}, {edge[1] for edge in edges}
    words = Words(*read_glossary(source, entities, predicates, Run()))
    return {
        Teller(words).sentence([[edge]]).rstrip(".") + " ~" * words.sense(edge[1]).symmetric
        for edge in edges
    }


def facts(graph, one, other):
    """Those from `one` to `other`, of any standing, by date."""
    source, ends = _view(graph, unasserted=True), (graph.resolve(one), graph.resolve(other))
    edges = sorted(edge for edge in _edges(source) if edge[::2] == ends)
    return [fact for own in source.facts(edges, Run()).values() for fact in own]


def details(graph, fact):
    """Its qualifiers, by the names of their predicates."""
    names = graph.labels(each.predicate for each in fact.qualifiers)
    return {
        (names[predicate], value.text if isinstance(value, Literal) else value)
        for _, predicate, value in fact.qualifiers
    }


def attributes(graph, name):
    triples = graph._source.triples(Run(), subjects=[graph.resolve(name)])
    names = graph.labels(triple.predicate for triple in triples)
    return {(names[p], value.text) for _, p, value in triples if isinstance(value, Literal)}


def left_out(graph):
    return [what for report in graph._source.documents for what in report.unread]
