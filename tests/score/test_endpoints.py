"""An endpoint gives the file's score, or says that it cannot."""

import random
import threading

import recap
from recap.model.answer import Cause
from tests.support.graphs import random_edges, write_graph

PAIR = ("Fritz Lang", "Marie Curie")


def essence(answer):
    return answer.score, answer.paths, answer.likeness_share, answer.shared_types, answer.complete


def test_every_engine_scores_as_the_file_does(tmp_path, engine):
    edges = random_edges(3, entities=60, edges=90)
    file = write_graph(tmp_path / "g.nt", edges)
    entities = random.Random(0).sample(sorted({edge.subject for edge in edges}), 4)
    with recap.open_graph(file) as local, recap.open_graph(engine.serve(file)) as remote:
        for other in entities[1:]:
            assert essence(remote.score(entities[0], other)) == essence(
                local.score(entities[0], other)
            )
        near = [graph.near(entities[0], 5, weight="relatedness") for graph in (local, remote)]
    assert near[1].complete and near[0].neighbours == near[1].neighbours


def test_virtuoso_scores_as_the_file_does(virtuoso, dbpedia, pairs):
    with recap.open_graph(virtuoso) as remote:
        for a, b, _ in pairs[:2]:
            assert essence(remote.score(a, b)) == essence(dbpedia.score(a, b))


def test_a_union_scores_as_its_whole_does(tmp_path, serve):
    edges = random_edges(1, entities=20, edges=40)
    halves = [write_graph(tmp_path / f"{n}.nt", edges[n::2]) for n in range(2)]
    a, b = edges[0].subject, edges[-1].subject
    whole = recap.open_graph(write_graph(tmp_path / "all.nt", edges)).score(a, b)
    for second in (halves[1], serve(halves[1])):
        with recap.open_graph(halves[0], second) as union:
            answer = union.score(a, b)
        assert (answer.score, answer.complete) == (whole.score, True)
        assert all(path.origins for path in answer.paths)


def test_a_small_budget_bounds_the_reads_and_gives_an_estimate(demo_endpoint, monkeypatch):
    with recap.open_graph(demo_endpoint) as graph:
        whole = graph.score(*PAIR)
        real, links = type(graph._source).edges, set()

        def watched(source, entities, run):
            edges = real(source, entities, run)
            links.update(frozenset(edge[::2]) for edge in edges)
            return edges

        monkeypatch.setattr(type(graph._source), "edges", watched)
        cut = graph.score(*PAIR, budget=300)
    assert not whole.estimate and cut.estimate and 0 < cut.score < whole.score
    assert 0 < len(links) <= 300
    (gap,) = cut.completeness.gaps
    assert gap.cause is Cause.BUDGET and [r.setting for r in gap.remedies] == ["budget"]


def test_whichever_query_fails_the_score_is_never_nothing(demo_endpoint, proxy):
    names = ["https://recap.example/demo/" + name.replace(" ", "_") for name in PAIR]
    counter = proxy(demo_endpoint)
    with recap.open_graph(counter.url, cache=False) as graph:
        whole = graph.score(*names)
    outcomes = set()
    for first in range(2, len(counter.requests)):

        def answer(request, first=first):
            return request.forwarded() if request.number < first else (403, {}, b"No.")

        with recap.open_graph(proxy(demo_endpoint, answer).url, cache=False) as graph:
            try:
                cut = graph.score(*names)
            except recap.EndpointError:
                continue
        assert cut.score is None or 0 < cut.score <= whole.score
        assert cut.score == whole.score or (cut.estimate and not cut.complete)
        outcomes.add("unknown" if cut.score is None else cut.estimate)
    assert outcomes == {"unknown", True, False}


def test_a_cancelled_score_is_unknown(demo_endpoint):
    cancel = threading.Event()

    def stop(progress):
        if progress.stage == "Reading the surroundings":
            cancel.set()

    with recap.open_graph(demo_endpoint) as graph:
        answer = graph.score(*PAIR, cancel=cancel, on_progress=stop)
    assert (answer.score, answer.reading, answer.complete) == (None, "not known", False)
