"""Files, endpoints and mixtures all give the answers of the graph that was split."""

import random
from collections import Counter

import pytest

import recap
from recap.e4d import frontiers
from recap.run import Run
from tests.support.servers import Oxigraph
from tests.union.support import split_graph

SEEDS = range(4)


@pytest.fixture(scope="module")
def world(tmp_path_factory):
    """The seeds share no entity, so one server can hold a part of each."""
    folder = tmp_path_factory.mktemp("split")
    splits = [split_graph(folder, seed) for seed in SEEDS]
    with (
        Oxigraph(*(split.files[0] for split in splits)) as first,
        Oxigraph(*(split.files[2] for split in splits)) as third,
    ):
        yield splits, {0: first.url, 2: third.url}


@pytest.fixture(params=[(), (0,), (2,), (0, 2)], ids=lambda served: f"served{served}")
def unions(request, world):
    splits, urls = world

    def opened(split):
        names = [urls[at] if at in request.param else split.files[at] for at in range(3)]
        return split, recap.open_graph(names, cache=False)

    return [
        opened(split) for split in (splits[len(request.param) : 3] if request.param else splits)
    ]


def edges(path):
    return tuple(step.edge for step in path.steps)


def test_paths_and_their_origins(unions):
    rng, seen = random.Random(1), 0
    for split, graph in unions:
        names = [member.name for member in graph._source.members]
        for k in (1, 2, 3, 4, 5):
            first, last = rng.sample(sorted(split.graph), 2)
            alias = rng.choice([a for a, iri in split.iris.items() if iri == first])
            paths = graph.paths(alias, last, k=k)
            assert paths.complete and paths.entities == (first, last)
            assert sorted(map(edges, paths)) == sorted(split.paths(first, last, k))
            assert list(paths) == list(paths.matrix.ordered())
            for path in paths:
                for edge, held in zip(edges(path), path.origins, strict=True):
                    found = [(names.index(graph), stored) for graph, stored in held]
                    assert found == sorted(split.origins[edge])
            seen += len(paths)
    assert seen > 20


def test_limits(unions, monkeypatch):
    monkeypatch.setattr(frontiers, "_FETCHED_AT_ONCE", 20)
    rng, seen = random.Random(2), Counter()
    for split, graph in unions:
        first, last = sorted(split.graph, key=split.graph.degree)[-2:]
        every = list(graph.paths(first, last, k=4))
        other = rng.choice(every[-1].nodes[1:-1])
        for limit, value, keep in [
            ("avoid", [other], lambda inner, other=other: other not in inner),
            ("via", other, lambda inner, other=other: other in inner),
            ("max_degree", 4, lambda inner, g=split.graph: all(len(g[n]) <= 4 for n in inner)),
        ]:
            wanted = [path for path in every if keep(path.nodes[1:-1])]
            assert list(graph.paths(first, last, k=4, **{limit: value})) == wanted
            seen[limit] += 0 < len(wanted) < len(every)
        cut = graph.paths(first, last, k=4, max_paths=3)
        assert not cut.complete and set(cut) <= set(every)
        assert list(map(len, cut)) == list(map(len, every[:3]))
    assert all(seen.values())


def test_reads(unions):
    for split, graph in unions:
        source, run = graph._source, Run()
        assert source.canonical(split.iris, run) == split.iris
        degrees = {alias: len(split.graph[iri]) for alias, iri in split.iris.items()}
        assert source.degrees(split.iris, run) == degrees
        assert sorted(source.edges(split.iris, run)) == sorted(split.origins)
        assert len(source.edges(split.iris, run, len(split.origins) - 1)) == len(split.origins) - 1
        for alias, roles in source.role_counts(split.iris, run).items():
            iri = split.iris[alias]
            assert roles == Counter((p, o == iri) for s, p, o in split.origins if iri in (s, o))
        assert source.origins(source.edges(split.iris, run), run).keys() == split.origins.keys()
        assert run.complete and not run.completeness.notes


def test_a_query_spans_the_graphs(unions):
    split, graph = unions[0]
    start = max(split.graph, key=lambda iri: sum(s == iri for s, _, _ in split.origins))
    alias = max(alias for alias, iri in split.iris.items() if iri == start)
    query = (
        f"SELECT ?p ?m ?q ?o {{ <{alias}> ?p ?m . ?m ?q ?o FILTER(?m != <{alias}> && ?m != ?o) }}"
    )
    wanted = [
        (p, m, q, o)
        for s, p, m in split.origins
        for n, q, o in split.origins
        if (s, m) == (start, n)
    ]
    run = Run()
    rows = graph._source.select(query, run)
    assert sorted(tuple(row[name] for name in "pmqo") for row in rows) == sorted(wanted)
    assert wanted and run.complete
