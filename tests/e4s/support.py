import random

from recap.e4s.knowledge import Knowledge
from recap.run import Run

EX = "http://example.org/"
_PREFIXES = f"""@prefix : <{EX}> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
"""


def turtle(folder, text, name="graph.ttl"):
    file = folder / name
    file.write_text(_PREFIXES + text, encoding="utf-8")
    return file


def random_triples(seed, entities=24, predicates=14, edges=70):
    rng = random.Random(seed)
    ends = (rng.sample(range(entities), 2) for _ in range(edges))
    return sorted({(f"e{s}", f"p{rng.randrange(predicates)}", f"e{o}") for s, o in ends})


def file_of(folder, triples, more="", name="graph.ttl"):
    return turtle(folder, "".join(f":{s} :{p} :{o} .\n" for s, p, o in triples) + more, name)


def guided(graph, *entities, **options):
    return graph.explain(*entities, algorithm="e4s", **options)


def found(explanation):
    return list(explanation.evidence.paths)


def schema_of(graph):
    return Knowledge(graph._source, graph._cache).schema(None, Run())
