import itertools
import threading

import pytest

import recap
from recap.e4d import join
from recap.e4d.limits import PathLimits
from recap.model.adjacency import Adjacency
from recap.model.answer import Cause
from recap.model.facts import Edge
from recap.run import Run
from tests.support.graphs import (
    EX,
    edge_lists,
    ends_of,
    multigraph,
    networkx_paths,
    random_edges,
    write_graph,
)


def joined(edges, first, last, run=None, **limits):
    graph = Adjacency.of_edges(edges)
    return join.join_paths(graph, first, last, PathLimits(**limits), run or Run())


def inner_entities(path, ends):
    return {entity for edge in path for entity in edge[::2]} - set(ends)


@pytest.mark.parametrize("seed", range(25))
def test_paths_equal_those_of_networkx_in_canonical_order(seed, monkeypatch):
    monkeypatch.setattr(join, "_ROWS_AT_ONCE", 7)
    edges = random_edges(seed, edges=12 + seed)
    first, last = ends_of(edges)
    for k in range(1, 7):
        paths = joined(edges, first, last, k=k)
        listed = edge_lists(paths)
        assert set(listed) == networkx_paths(edges, first, last, k)
        assert listed == edge_lists(paths.ordered())


@pytest.mark.parametrize("seed", range(25))
def test_limits_filter_as_they_would_afterwards(seed):
    edges = random_edges(seed)
    ends = ends_of(edges)
    graph = multigraph(edges)
    avoid, via = sorted(set(graph) - set(ends))[:2]
    every = networkx_paths(edges, *ends, 5)

    def expected(test):
        return {path for path in every if test(inner_entities(path, ends))}

    def found(**limits):
        paths = joined(edges, *ends, k=5, **limits)
        assert edge_lists(paths) == edge_lists(paths.ordered())
        return set(edge_lists(paths))

    assert found(avoid=(avoid, ends[0])) == expected(lambda inner: avoid not in inner)
    assert found(via=via) == expected(lambda inner: via in inner)
    assert found(via=ends[1]) == every
    assert found(max_degree=4) == expected(lambda inner: all(len(graph[e]) <= 4 for e in inner))


def test_the_path_limit_keeps_the_shortest_and_says_so():
    edges = random_edges(1)
    every = edge_lists(joined(edges, *ends_of(edges), k=5))
    exact, cut = Run(), Run()
    assert len(joined(edges, *ends_of(edges), exact, k=5, max_paths=len(every))) == len(every)
    assert exact.complete
    assert edge_lists(joined(edges, *ends_of(edges), cut, k=5, max_paths=10)) == every[:10]
    assert [gap.cause for gap in cut.completeness.gaps] == [Cause.PATH_LIMIT]


def test_two_leaves_of_one_hub_do_not_try_every_walk_back_to_it(monkeypatch):
    crowd = [f"{EX}c{number}" for number in range(60)]
    edges = [Edge(EX + "hub", EX + "p", other) for other in [EX + "a", EX + "b", *crowd]]
    edges += [Edge(one, EX + "p", other) for one, other in itertools.combinations(crowd, 2)]
    tried = []
    pieces = join._pieces
    monkeypatch.setattr(join, "_pieces", lambda counts: tried.append(len(counts)) or pieces(counts))
    assert len(joined(edges, EX + "a", EX + "b", k=6)) == 1
    assert 0 < sum(tried) < 200


def test_paths_stream_shortest_first_and_cancelling_keeps_them(tmp_path):
    edges = random_edges(3)
    ends, seen, cancel = ends_of(edges), [], threading.Event()
    with recap.open_graph(write_graph(tmp_path / "g.nt", edges)) as graph:
        whole = graph.paths(*ends, k=5, on_paths=seen.append)
        assert list(graph.iter_paths(*ends, k=5)) == list(whole)
        cut = graph.paths(*ends, k=5, on_paths=lambda _: cancel.set(), cancel=cancel)
    assert len(seen) > 1
    assert all(list(part) == list(whole)[: len(part)] and not part.complete for part in seen)
    assert list(cut) == list(seen[0])
    assert not cut.complete


def test_counts_equal_pairs_tsv_on_the_file(dbpedia, pairs):
    for first, last, counts in pairs:
        for k, count in counts.items():
            paths = dbpedia.paths(first, last, k=k)
            assert (len(paths), paths.complete) == (count, True), (first, last, k)
