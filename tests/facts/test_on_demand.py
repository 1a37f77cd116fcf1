"""On a file, `paths` checks what was left out only when that is looked at."""

import recap
from tests.support.graphs import parse_edges, write_graph


def test_the_check_is_the_same_when_it_is_late_and_is_saved(tmp_path):
    file = write_graph(tmp_path / "g.ttl", parse_edges("a knows z, a likes b, z likes c"))
    with recap.open_graph(file) as graph:
        late, at_once = (ask("a", "z", ignore="knows") for ask in (graph.paths, graph.explain))
    recap.save(late, tmp_path / "work.recap")
    assert late.left_out.omissions and "knows" in late.warnings[0]
    assert late.left_out == at_once.left_out
    assert recap.load(tmp_path / "work.recap").warnings == late.warnings
