"""On a large endpoint whose triples are not its facts, a quick answer is still about the facts."""

import random
from collections import Counter

import recap
from recap.quick import outward
from tests.quick.support import (
    HUB_ENDS,
    PREFIXES,
    check_against,
    hub_edges,
    questions,
    skewed_edges,
    years,
)
from tests.support.graphs import EX, write_graph


def test_dated_memberships_are_links(large, small_budgets, serve, tmp_path):
    edges, dice = skewed_edges(5, entities=30, edges=70), random.Random(5)
    memberships = "".join(
        f"<{EX}m{n}> a org:Membership; org:member <{member}>; org:organization <{body}>; "
        f"{years(start := dice.randrange(1990, 2010), start + 8)} .\n"
        for n, (member, _, body) in enumerate(edges[::2])
    )
    file = write_graph(tmp_path / "g.ttl", edges[1::2], PREFIXES + memberships)
    local, stops = recap.open_graph(file), Counter()
    with recap.open_graph(serve(file)) as graph:
        for ends, choices in questions(edges, 5, 8):
            quick = graph.explain(*ends, quick=True, **choices)
            stops[check_against(quick, local.explain(*ends, **choices))] += 1
    assert len(stops) > 1


def test_between_hubs_a_stored_triple_counts_only_as_its_fact_does(
    large, serve, tmp_path, monkeypatch
):
    monkeypatch.setattr(outward, "MOST_READ", 3)
    first, last = HUB_ENDS
    ended = (
        f"<{EX}s> a rdf:Statement; rdf:subject <{first}>; rdf:predicate <{EX}knows0>; "
        f"rdf:object <{EX}friend0>; {years(1950, 1960)} ."
    )
    file = write_graph(tmp_path / "g.ttl", hub_edges(3), PREFIXES + ended)
    with recap.open_graph(serve(file)) as graph:
        answer = graph.explain(first, last, k=2, quick=True, during="2000..")
    assert {path.nodes[1] for path in answer.paths} == {EX + "friend1", EX + "friend2"}
    assert (answer.stopped, answer.complete) == ("budget", True)


def test_between_hubs_a_union_is_sampled(serve, tmp_path, monkeypatch):
    monkeypatch.setattr(outward, "MOST_READ", 5)
    edges = hub_edges(3)
    halves = [write_graph(tmp_path / f"{n}.nt", edges[n::2]) for n in (0, 1)]
    with recap.open_graph([halves[0], serve(halves[1])]) as graph:
        quick, full = (graph.explain(*HUB_ENDS, quick=q) for q in (True, False))
    assert check_against(quick, full) == "budget"
    assert {len(path) for path in quick.paths} == {2}
