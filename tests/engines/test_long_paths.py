"""Paths of four edges, whose queries nest the deepest."""

import recap
from tests.support.graphs import edge_lists, ends_of, networkx_paths, random_edges, write_graph


def test_no_engine_loses_a_variable(engine, proxy, tmp_path):
    edges, rows = random_edges(0), []

    def watched(request):
        if "?middle" in request.query:
            rows.extend(request.result()["results"]["bindings"])
        return request.forwarded()

    front = proxy(engine.serve(write_graph(tmp_path / "graph.nt", edges)), watched)
    with recap.open_graph(front.url) as graph:
        paths = graph.paths(*ends_of(edges), k=4)
    assert rows and all("way" in row or "recap_mark" in row for row in rows)
    assert paths.complete, paths.warnings
    assert set(edge_lists(paths)) == networkx_paths(edges, *ends_of(edges), 4)
