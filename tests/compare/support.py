"""Small random graphs, and a real SPARQL engine to ask about them."""

import random
from contextlib import contextmanager

import pyoxigraph as ox

import recap

EX = "http://example.org/"
TYPE = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>"
HEAD = f"""
@prefix : <{EX}> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
"""
LITERALS = ('"1"', '"a"@en', '"7"^^<http://www.w3.org/2001/XMLSchema#integer>')


class Engine:
    def __init__(self, path):
        self.store = ox.Store()
        self.store.load(path=str(path))

    def answers(self, query):
        rows = self.store.query(query)
        return {row["x"].value for row in rows if isinstance(row["x"], ox.NamedNode)}


@contextmanager
def opened(folder, turtle):
    """(RECAP's graph, the engine) on the same data."""
    path = folder / f"graph{len(list(folder.iterdir()))}.ttl"
    path.write_text(HEAD + turtle, encoding="utf-8")
    with recap.open_graph(path, cache=False) as graph:
        yield graph, Engine(path)


def random_graph(seed, size=7, facts=16, blanks=False):
    """(Turtle, its entities, the generator). It has loops, parallel edges, types and literals."""
    rng = random.Random(seed)
    names = [f":e{number}" for number in range(size)]
    lines = [f"{name} rdfs:label 'entity {name}' ." for name in names]
    ends = names + ["_:b", "_:c"] * blanks
    lines += [f"{rng.choice(ends)} :{rng.choice('pq')} {rng.choice(ends)} ." for _ in range(facts)]
    lines += [f"{rng.choice(names)} a :{rng.choice('ST')} ." for _ in range(size // 2)]
    lines += [f"{rng.choice(names)} :v {rng.choice(LITERALS)} ." for _ in range(size // 2)]
    return "\n".join(lines), [EX + name[1:] for name in names], rng


def random_query(rng, entities, depth):
    """A query within reach of `depth`. Its inner variables may form rings."""
    levels, lines = {"?x": 0}, []
    for _ in range(rng.randint(1, 4)):
        inner = [name for name, level in levels.items() if level < depth]
        near, kind = rng.choice(inner), rng.random()
        if kind < 0.1:
            lines.append(f"{near} {TYPE} <{EX}{rng.choice('ST')}>")
        elif kind < 0.2:
            lines.append(f"{near} <{EX}v> {rng.choice([*LITERALS, f'?v{len(lines)}'])}")
        else:
            far = f"<{rng.choice(entities)}>" if kind < 0.4 else rng.choice(inner)
            if kind > 0.5:
                levels[far := f"?y{len(lines)}"] = levels[near] + 1
            subject, value = rng.sample([near, far], 2)
            lines.append(f"{subject} <{EX}{rng.choice('pq')}> {value}")
    return f"SELECT ?x {{ {' . '.join(lines)} }}"
