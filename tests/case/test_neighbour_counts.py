import pytest

import recap


@pytest.mark.parametrize("remote", [False, True])
def test_each_count_is_what_expanding_by_it_adds(demo, demo_endpoint, remote):
    with recap.open_graph(demo_endpoint if remote else "demo") as graph:
        lang, shown = demo.resolve("Fritz Lang"), [demo.resolve("Thea von Harbou")]
        counts = graph.count_neighbours(lang, shown)
        assert counts.completeness.complete and counts.predicates and counts.types
        for by in ("predicates", "types"):
            for each in getattr(counts, by)[: 3 if remote else None]:
                added = graph.expand(lang, shown, top=500, **{by: each.terms}).added
                assert len(added) == each.new <= each.count
