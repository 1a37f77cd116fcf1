import json
import random
from collections import Counter

import networkx as nx
import pytest

import recap
from recap.export.writing import rendered
from recap.info import counting
from tests.formats import samples
from tests.support.cli import recap as run_recap

EX = "http://example.org/"
TABLE = """source,relation,target,amount,negated
Ada,paid,Lake Ltd,10,
Ada,paid,Lake Ltd,20,
Ben,paid,Lake Ltd,5,
Ben,owns,Lake Ltd,,true
Ben,knows,,,
"""


def test_counts_are_those_of_a_random_graph(tmp_path):
    rng = random.Random(4)
    for _ in range(15):
        nodes = [f"{EX}n{number}" for number in range(rng.randint(2, 30))]
        edges = {
            (rng.choice(nodes), EX + rng.choice("pqr"), rng.choice(nodes))
            for _ in range(rng.randint(1, 40))
        }
        types = {(node, EX + rng.choice("AB")) for node in rng.choices(nodes, k=20)}
        lines = [f"<{s}> <{p}> <{o}> ." for s, p, o in edges] + [
            f"<{n}> a <{t}> ." for n, t in types
        ]
        (tmp_path / "a.ttl").write_text("\n".join(lines))
        graph = recap.open_graph(tmp_path / "a.ttl", cache=False)
        info, edges = graph.info(), [edge for edge in edges if edge[0] != edge[2]]
        network = nx.Graph(edge[::2] for edge in edges)
        assert (info.entities, info.links, info.facts) == (len(network), len(edges), len(edges))
        assert info.predicates == Counter(edge[1] for edge in edges)
        assert info.types == Counter(kind for node, kind in types if node in network)
        assert bool(info.pairs) == bool(edges) and not info.estimated
        for pair in info.pairs:
            assert nx.shortest_path_length(network, *pair.entities) <= 2
            assert tuple(map(graph.resolve, pair.typed)) == pair.entities


def test_the_command_tells_how_a_table_was_read_and_what_was_lost(tmp_path):
    (file := tmp_path / "a b.csv").write_text(TABLE)
    done = run_recap("info", "--graph", str(file))
    assert done.returncode == 3
    assert "3 entities and 3 facts, which make 2 links" in done.stdout
    assert "1 more fact is negated" in done.stdout
    assert "a b.csv: CSV" in done.stdout and "Amount: amount" in done.stdout
    assert "Skipped 1 of 5 rows" in done.stdout
    assert f"Try: recap explain Ada Ben --graph '{file}'" in done.stderr


def test_suggested_pairs_are_named_distinct_and_well_explained(tmp_path):
    graph = recap.open_graph("demo")
    info = graph.info(top=4)
    assert len({entity for pair in info.pairs for entity in pair.entities}) == 6
    for pair in info.pairs:
        answer = graph.explain(*pair.typed)
        assert answer.chosen >= 3 and all(name in pair.sentence for name in pair.typed)
    recap.save(info, tmp_path / "a.recap")
    assert recap.load(tmp_path / "a.recap") == info
    data = json.loads(b"".join(rendered(info, "json")))
    assert (len(data["types"]), data["counts"]["entities"]) == (4, info.entities)
    assert graph.info(ignore=["starring"]).links < info.links


def test_a_taxonomy_is_counted_as_it_is_asked(tmp_path):
    terms = (f"[Term]\nid: T:{n}\nname: kind {n}\nis_a: T:{n // 2}\n" for n in range(1, 9))
    (tmp_path / "a.obo").write_text("\n".join(terms))
    info = recap.open_graph(tmp_path / "a.obo").info()
    assert (info.links, len(info.pairs)) == (8, 3)


def test_a_union_lists_all_its_documents(tmp_path):
    (tmp_path / "a.ged").write_text(samples.GEDCOM, encoding="utf-8")
    own, demo = (recap.open_graph(name).info() for name in (tmp_path / "a.ged", "demo"))
    both = recap.open_graph("demo", tmp_path / "a.ged").info()
    assert [report.format for report in both.documents] == ["Turtle", "GEDCOM"]
    assert (both.facts, both.entities) == (own.facts + demo.facts, own.entities + demo.entities)


def test_a_small_endpoint_is_counted_exactly(demo_endpoint):
    here, there = (recap.open_graph(name).info() for name in ("demo", demo_endpoint))
    assert (there.entities, there.types, there.predicates) == (
        here.entities,
        here.types,
        here.predicates,
    )
    assert not there.estimated and [p.entities for p in there.pairs] == [
        pair.entities for pair in here.pairs
    ]


def test_a_large_endpoint_is_sampled_and_says_so(engine, plain_demo_file, proxy, monkeypatch):
    monkeypatch.setattr(counting, "_SMALL", 10)
    monkeypatch.setattr(counting, "_LINKS_READ_OF_EACH", 20)
    front = proxy(engine.serve(plain_demo_file))
    here, there = (recap.open_graph(name).info(top=3) for name in ("demo", front.url))
    assert there.complete and there.estimated.keys() == {"entities", "facts", "types"}
    assert 20 < there.entities < here.entities
    assert there.predicates == here.predicates
    assert len(there.pairs) == 3 and len(front.requests) < 80
    assert f"At least {there.entities} entities" in b"".join(rendered(there, "text")).decode()


def test_an_endpoint_that_fails_is_no_empty_graph(demo_endpoint, relay):
    with pytest.raises(recap.EndpointError):
        recap.open_graph(relay(demo_endpoint, "--fault", "html", "--every", "1").url).info(
            timeout=2
        )
