"""How each peer was found, and the paper's own ways of finding them."""

import json
from collections import Counter
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import recap
from recap.export.writing import rendered
from recap.model.answer import Cause
from tests.notable.support import person, written
from tests.support.graphs import ends_of, random_edges, write_graph
from tests.support.namespaces import DEMO

CURIES = ["Marie Curie", "Pierre Curie"]


def text_of(answer, form="text", **options):
    return b"".join(rendered(answer, form, **options)).decode()


def skewed_graph(seed, folder):
    """Most edges have one predicate, so the weights matter."""
    edges = random_edges(seed, entities=40, edges=110, predicates=8)
    edges = {e._replace(predicate=min(e.predicate, "http://example.org/p2")) for e in edges}
    return edges, ends_of(edges), write_graph(folder / "g.nt", edges)


def best_of(scores, group, size):
    return tuple(sorted(scores.keys() - {*group}, key=lambda e: (-np.float32(scores[e]), e))[:size])


def paper_pagerank(edges, group):
    """Equations 1 and 2, solved directly, from each member on its own."""
    both_ways = [*edges, *((o, p + " reversed", s) for s, p, o in edges)]
    uses = Counter(label for _, label, _ in both_ways)
    nodes = sorted({s for s, _, _ in both_ways})
    matrix = np.zeros((len(nodes), len(nodes)))
    for s, label, o in both_ways:
        matrix[nodes.index(s), nodes.index(o)] += 1 - uses[label] / len(both_ways)
    spread = (matrix / matrix.sum(axis=1, keepdims=True)).T
    inverse = np.linalg.inv(np.eye(len(nodes)) - 0.8 * spread)
    ranks = sum(0.2 * inverse[:, nodes.index(member)] for member in group)
    return dict(zip(nodes, ranks, strict=True))


@pytest.mark.parametrize("seed", range(5))
def test_the_papers_ranking_equals_independent_pageranks(tmp_path, seed):
    edges, group, file = skewed_graph(seed, tmp_path)
    with recap.open_graph(file) as graph:
        plain, weighted = (
            graph.notable(*group, method=method, ranking="paper", size=25).context
            for method in ("pagerank", "weighted-pagerank")
        )
    links = nx.Graph(edge[::2] for edge in edges)
    ranks = nx.pagerank(links, 0.8, dict.fromkeys(group, 1), max_iter=1000, tol=1e-13)
    assert plain == best_of(ranks, group, 25)
    assert weighted == best_of(paper_pagerank(edges, group), group, 25) != plain


@pytest.mark.parametrize("seed", range(3))
def test_the_papers_ranking_by_metapaths_goes_by_their_score_alone(tmp_path, seed):
    edges, group, file = skewed_graph(seed, tmp_path)
    answer = recap.open_graph(file).notable(*group, ranking="paper", size=15, walks=5000)
    steps = [*((s, (p, False), o) for s, p, o in edges), *((o, (p, True), s) for s, p, o in edges)]
    scores = Counter()
    for metapath in answer.metapaths:
        for member in group:
            ends = [member]
            for role in metapath.steps:
                ends = [end for at in ends for start, r, end in steps if (start, r) == (at, role)]
            ends = [end for end in ends if end not in group]
            scores.update(
                {end: n * metapath.weight / len(ends) for end, n in Counter(ends).items()}
            )
    assert answer.context == best_of(scores, group, 15)
    assert set(answer.found_by.values()) == {"metapaths"}


def test_an_endpoint_weighs_as_the_file_does_or_says_so(tmp_path, serve, monkeypatch):
    _, group, file = skewed_graph(0, tmp_path)
    choices = {"method": "weighted-pagerank", "ranking": "paper", "size": 25}
    with recap.open_graph(serve(file)) as remote:
        answer = remote.notable(*group, **choices)
        assert answer.complete
        assert answer.context == recap.open_graph(file).notable(*group, **choices).context
        monkeypatch.setattr("recap.sources.endpoint.counting.MOST_TRIPLES", 10)
        (gap,) = remote.notable(*group, **choices).completeness.gaps
    assert gap.cause is Cause.BUDGET and "could not be counted" in gap.message


def test_every_format_tells_the_found_from_the_filled_in(tmp_path):
    graph = recap.open_graph("demo")
    answer = graph.notable(*CURIES, walks=20_000, add=["demo:Metropolis"])
    reached = graph.notable(*CURIES, walks=20_000, ranking="paper", size=2000).context
    assert tuple(answer.found_by) == answer.context
    assert answer.found_by == {
        peer: "metapaths" if peer in reached else "type" for peer in answer.context
    } | {DEMO + "Metropolis": "added"}
    counts = Counter(answer.found_by.values())
    assert min(counts["metapaths"], counts["type"]) > 20
    for form in ("text", "html", "svg"):
        for way in (
            "{metapaths} found by likeness",
            "{type} filled in by type",
            "1 added by you",
        ):
            assert way.format(**counts) in text_of(answer, form)
    last = answer.label(answer.context[-2])
    assert last in text_of(answer, "html") and last in text_of(answer, evidence=True)
    assert json.loads(text_of(answer, "json"))["found_by"] == answer.found_by
    recap.save(answer, tmp_path / "n.recap")
    assert recap.load(tmp_path / "n.recap").found_by == answer.found_by
    assert graph.notable(*CURIES, context=["demo:Metropolis"]).found_by == {
        DEMO + "Metropolis": "given"
    }


@pytest.mark.parametrize(("types", "way"), [([":Person"], "type"), ([], "role")])
def test_only_our_ranking_fills_in(tmp_path, types, way):
    people = {person(n): {"type": types, "pet": [f":pet{n}"]} for n in range(30)}
    with recap.open_graph(written(people, tmp_path)) as graph:
        assert set(graph.notable(person(0), walks=100).found_by.values()) == {way}
        assert graph.notable(person(0), walks=100, ranking="paper").context == ()
        with pytest.raises(recap.UsageError, match="no ranking"):
            graph.notable(person(0), ranking="best")


def test_released_work_does_not_claim_to_know():
    answer = recap.load(Path(__file__).parent.parent / "saved" / "notable-v1.recap")
    assert answer.context and not answer.found_by
    assert "does not say which" in text_of(answer)
