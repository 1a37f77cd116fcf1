"""Graphs with hubs, and what any quick answer owes the full one."""

import random

import numpy as np

from recap.explanation.chains import priced
from recap.model.facts import Edge
from tests.support.graphs import EX

HUB_ENDS = EX + "a", EX + "b"
PREFIXES = """
@prefix org: <http://www.w3.org/ns/org#> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
@prefix schema: <http://schema.org/> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
"""


def years(start, end):
    return f'schema:startDate "{start}"^^xsd:gYear; schema:endDate "{end}"^^xsd:gYear'


def hub_edges(size):
    """Three paths of two links through specific entities, and `size`² of three through hubs."""
    first, last = HUB_ENDS
    edges = [Edge(e, f"{EX}knows{n}", f"{EX}friend{n}") for e in HUB_ENDS for n in range(3)]
    for one in range(size):
        edges += [Edge(first, EX + "in", f"{EX}x{one}"), Edge(last, EX + "in", f"{EX}y{one}")]
        edges += [Edge(f"{EX}x{one}", EX + "near", f"{EX}y{other}") for other in range(size)]
    return edges


def skewed_edges(seed, entities=60, edges=170, predicates=6):
    """Low numbers are hubs, and high ones have a link or two."""
    dice = random.Random(seed)
    names = [f"{EX}{'én'[number % 2]}{seed}_{number}" for number in range(entities)]
    popularity = [1 / (number + 1) for number in range(entities)]
    found = set()
    while len(found) < edges:
        one, other = dice.choice(names), dice.choices(names, popularity)[0]
        if one != other:
            one, other = (one, other) if dice.random() < 0.8 else (other, one)
            found.add(Edge(one, f"{EX}p{dice.randrange(predicates)}", other))
    return sorted(found)


def questions(edges, seed, count):
    """(ends, choices). Ends are drawn by their links, so that hubs come up often."""
    dice = random.Random(seed)
    linked = [entity for edge in edges for entity in edge[::2]]
    while count:
        first, last, third = dice.sample(linked, 3)
        if len({first, last, third}) == 3:
            limits = [{}, {}, {}, {"avoid": [third]}, {"via": third}, {"max_degree": 9}]
            limits.append({"ignore": [EX + "p0"]})
            choices = {"k": dice.choice([1, 2, 3, 3, 3, 4, 4, 5]), "top": dice.choice([1, 2, 5])}
            yield (first, last), choices | dice.choice(limits)
            count -= 1


def chains(answer):
    return [(path.nodes, path.score) for path in answer.paths]


def check_against(quick, full):
    """Gives why the quick search stopped."""
    assert quick.complete and full.complete
    found, everything = list(quick.evidence.paths), list(full.evidence.paths)
    read = set(found)
    assert found == [path for path in everything if path in read]
    assert bool(found) == bool(everything)
    assert quick.found_is_lower_bound == (quick.stopped is not None) != quick.summary.exact
    if quick.stopped is None:
        assert found == everything
    if quick.stopped != "budget":
        assert chains(quick) == chains(full)
    if unread := {path.nodes for path in everything if path not in read}:
        assert min(map(len, unread)) - 1 >= quick.evidence.unread.length
        listed = priced(full.evidence, np.arange(full.found), np.zeros(full.found))
        costs = listed.other_costs + listed.entity_costs.sum(axis=1)
        for row, cost in zip(listed.rows.tolist(), costs.tolist(), strict=True):
            assert everything[row].nodes not in unread or cost >= quick.evidence.unread.cost
    return quick.stopped
