import random

import networkx as nx
import pytest

from recap.model.adjacency import Adjacency
from recap.model.facts import Edge
from recap.ranking.pagerank import pagerank


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("both_ways", [False, True])
@pytest.mark.parametrize("personal", [False, True])
def test_ranks_equal_those_of_networkx(seed, both_ways, personal):
    rng = random.Random(seed)
    nodes = [f"x:n{i}" for i in range(rng.randint(3, 30))]
    ends = [rng.sample(nodes, 2) for _ in range(rng.randint(2, 60))]
    adjacency = Adjacency.of_edges([Edge(s, f"x:p{rng.randrange(3)}", o) for s, o in ends])
    chosen = ends[0] if personal else None

    ranks = pagerank(
        adjacency,
        damping=0.8,
        restart=chosen and adjacency.terms.numbers(chosen),
        both_ways=both_ways,
    )

    expected = nx.pagerank(
        (nx.Graph if both_ways else nx.DiGraph)(ends),
        alpha=0.8,
        personalization=chosen and dict.fromkeys(chosen, 1),
        tol=1e-13,
        max_iter=1000,
    )
    assert {n: ranks[adjacency.terms.find(n)] for n in expected} == pytest.approx(
        expected, abs=1e-8
    )
    assert ranks.sum() == pytest.approx(1)


def test_a_graph_without_edges_has_no_ranks():
    assert pagerank(Adjacency.of_edges([], also=["x:a"])).tolist() == [0.0]
