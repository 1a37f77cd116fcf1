"""Seeded random graphs of each shape, against what Oxigraph finds in the stored triples."""

import random

import pyoxigraph as ox
import pytest

from recap.model.periods import Period
from tests.shapes.support import HEAD, every_edge, every_fact, view


class Dice(random.Random):
    def entity(self):
        return f":e{self.randrange(7)}"

    def node(self, number):
        return self.choice([f"_:n{number}", f":n{number}"])

    def triple(self):
        return f"{self.entity()} :p{self.randrange(2)} {self.entity()}"

    def dates(self, start, end, form='"{}"^^xsd:gYear'):
        year = self.randrange(1990, 2010)
        years = {start: year, end: year + self.randrange(6)}
        return "".join(f" ; {p} {form.format(y)}" for p, y in years.items() if self.random() < 0.7)


def memberships(dice, n):
    node, who = dice.node(n), dice.entity()
    member = dice.choice([f"{node} org:member {who} .", f"{who} org:hasMembership {node} .", ""])
    dates = dice.dates("time:hasBeginning", "time:hasEnd", '[ time:inXSDgYear "{}" ]')
    during = f"; org:memberDuring [ a time:Interval {dates} ]"
    return f"{member} {node} org:organization {dice.entity()} {during} ." if member else ""


MEMBERSHIPS = """?m org:member|^org:hasMembership ?s ; org:organization ?o BIND(org:memberOf AS ?p)
    OPTIONAL { ?m org:memberDuring/time:hasBeginning/time:inXSDgYear ?start }
    OPTIONAL { ?m org:memberDuring/time:hasEnd/time:inXSDgYear ?end }"""


def roles(dice, n):
    (s, p, o), node = dice.triple().split(), dice.node(n)
    dates = dice.dates("schema:startDate", "schema:endDate")
    return f"{s} {p} {node} . {node} a schema:Role ; {p} {o} {dates} ."


ROLES = """?s ?p ?r . ?r a schema:Role ; ?p ?o
    OPTIONAL { ?r schema:startDate ?start } OPTIONAL { ?r schema:endDate ?end }"""


def lists(dice, n):
    members = [dice.entity() for _ in range(dice.randrange(4))]
    numbered = "".join(f" ; rdf:_{place} {m}" for place, m in enumerate(members, 1))
    value = f"[ a rdf:Seq {numbered} ]" if members and n % 2 else f"( {' '.join(members)} )"
    return f"{dice.entity()} :p{dice.randrange(2)} {value} ."


LISTS = """?s ?p ?list FILTER(isIRI(?s)) { ?list rdf:rest*/rdf:first ?o } UNION
    { ?list ?nth ?o FILTER(STRSTARTS(STR(?nth), CONCAT(STR(rdf:), "_"))) }"""


def annotations(dice, n):
    triple = dice.triple()
    s, p, o = triple.split()
    spelt = f"rdf:subject {s} ; rdf:predicate {p} ; rdf:object {o}"
    about = dice.choice([f":n{n} rdf:reifies <<( {triple} )>>", f"{dice.node(n)} {spelt}"])
    remark = about + dice.dates(":since", ":until") + " ; :negated true" * (dice.random() < 0.2)
    return dice.choice([f"{triple} .", f"{remark} .", f"{triple} . {remark} ."])


ABOUT = """{ ?r rdf:reifies ?t } UNION
    { ?r rdf:subject ?a ; rdf:predicate ?b ; rdf:object ?c BIND(TRIPLE(?a, ?b, ?c) AS ?t) }"""
ANNOTATIONS = f"""VALUES ?p {{ :p0 :p1 }} ?s ?p ?o BIND(TRIPLE(?s, ?p, ?o) AS ?t)
    OPTIONAL {{ {ABOUT} OPTIONAL {{ ?r :since ?start }} OPTIONAL {{ ?r :until ?end }}
                OPTIONAL {{ ?r :negated ?no }} }} FILTER(!BOUND(?no))"""


def claims(dice, n):
    prop, rank = f"P{dice.randrange(1, 3)}", dice.choice(["Normal", "Preferred", "Deprecated"])
    s, o = dice.entity(), dice.choice([dice.entity(), dice.entity(), "[]", '"text"'])
    dates = dice.dates("pq:P580", "pq:P582", '"{}-01-01T00:00:00Z"^^xsd:dateTime')
    truthy = f"{s} wdt:{prop} {o} ." * (rank == "Preferred")
    statement = f":n{n} ps:{prop} {o} ; wikibase:rank wikibase:{rank}Rank {dates}"
    return f"{s} p:{prop} :n{n} . {statement} . {truthy}"


CLAIMS = """VALUES (?claim ?value ?p) { (p:P1 ps:P1 wdt:P1) (p:P2 ps:P2 wdt:P2) }
    ?s ?claim ?n . ?n ?value ?o ; wikibase:rank ?rank
    FILTER(isIRI(?o) && ?rank != wikibase:DeprecatedRank)
    OPTIONAL { ?n pq:P580 ?start } OPTIONAL { ?n pq:P582 ?end }"""


def restrictions(dice, n):
    def expression(depth):
        how = dice.choice(
            ["someValuesFrom", "hasValue", "allValuesFrom", "intersectionOf", "unionOf"]
        )
        if not how.endswith("Of") or not depth:
            how = "someValuesFrom" if how.endswith("Of") else how
            return f"[ owl:onProperty :p{dice.randrange(2)} ; owl:{how} {dice.entity()} ]"
        return f"[ owl:{how} ( {dice.entity()} {expression(depth - 1)} {expression(depth - 1)} ) ]"

    under = dice.choice(["rdfs:subClassOf", "owl:equivalentClass"])
    return f"{dice.entity()} {under} {expression(2)} ."


RESTRICTIONS = """
    ?s (rdfs:subClassOf|owl:equivalentClass)/(owl:intersectionOf/rdf:rest*/rdf:first)* ?r .
    ?r owl:onProperty ?p ; owl:someValuesFrom|owl:hasValue ?o"""

SHAPES = {
    memberships: MEMBERSHIPS,
    roles: ROLES,
    lists: LISTS,
    annotations: ANNOTATIONS,
    claims: CLAIMS,
    restrictions: RESTRICTIONS,
}


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("shape", SHAPES)
def test_facts_and_time_filters_agree_with_sparql(graph_of, shape, seed):
    dice = Dice(seed)
    turtle = "\n".join(shape(dice, number) for number in range(25))
    store, graph = ox.Store(), graph_of(turtle)
    store.load(HEAD + turtle, ox.RdfFormat.TURTLE)

    def asked(test="true"):
        years = "".join(
            f"BIND(xsd:integer(SUBSTR(STR(?{a}), 1, 4)) AS ?{b})"
            for a, b in (("start", "from"), ("end", "to"))
        )
        where = f"{{ {SHAPES[shape]} }} {years} FILTER(?s != ?o && ({test}))"
        query = f"SELECT ?s ?p ?o ?from ?to {{ {where} }}"
        return {tuple(value and value.value for value in row) for row in store.query(HEAD + query)}

    def read(**rule):
        source = view(graph, **rule)
        found = {
            (*f.edge, *(moment and str(moment) for moment in (f.period.start, f.period.end)))
            for f in every_fact(source)
        }
        assert {row[:3] for row in found} == set(every_edge(source))
        return found

    assert read() == asked() != set()
    during = Period.parse("1998..2001")
    overlapping = "(!BOUND(?from) || ?from <= 2001) && (!BOUND(?to) || ?to >= 1998)"
    assert read(during=during) == asked(overlapping)
    dated = f"{overlapping} && (BOUND(?from) || BOUND(?to))"
    assert read(during=during, dated_only=True) == asked(dated)
