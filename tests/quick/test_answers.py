"""What a quick answer says, what it leaves alone, and what it does when things go wrong."""

import json
import os
import subprocess
import sys

import pytest

import recap
from recap.export import writing
from recap.model.facts import Edge
from recap.quick import arrays
from tests.quick.support import HUB_ENDS, chains, hub_edges
from tests.support import cli
from tests.support.graphs import EX, parse_edges, write_graph

SETTLED = "None of them would rank above those shown."


@pytest.fixture
def graph(tmp_path, monkeypatch):
    monkeypatch.setattr(arrays, "MOST_PATHS", 100)
    return recap.open_graph(write_graph(tmp_path / "g.nt", hub_edges(20)))


def test_the_best_paths_come_without_the_rest(graph):
    quick, full = (graph.explain(*HUB_ENDS, top=3, quick=q) for q in (True, False))
    assert (quick.stopped, quick.complete, quick.found, full.found) == ("settled", True, 3, 403)
    assert chains(quick) == chains(full)
    assert (quick.found_is_lower_bound, full.found_is_lower_bound) == (True, False)


def test_every_format_and_saved_work_tell_of_it(graph, tmp_path):
    answer = graph.explain(*HUB_ENDS, top=3, quick=True)
    recap.save(answer, tmp_path / "a.recap")
    again = recap.load(tmp_path / "a.recap")
    assert (again.stopped, again.summary.exact) == ("settled", False)
    for form in ("text", "json", "csv", "html", "turtle", "graphml", "svg"):
        assert b"quick search" in b"".join(writing.rendered(again, form)), form


def test_refining_equals_the_full_search_or_raises(graph):
    quick = graph.explain(*HUB_ENDS, top=2, quick=True)
    hidden = EX + "friend0"
    assert chains(quick.refine(top=3)) == chains(graph.explain(*HUB_ENDS, top=3))
    assert chains(quick.refine(hidden_entities=[hidden])) == chains(
        graph.explain(*HUB_ENDS, top=2, avoid=[hidden])
    )
    for change in ({"top": 4}, {"strategy": "all"}, {"hidden_predicates": [EX + "knows0"]}):
        with pytest.raises(recap.UsageError, match="Ask again with `quick=False`"):
            quick.refine(**change)


@pytest.mark.parametrize("choice", [{"strategy": "top-paths"}, {"algorithm": "e4s"}])
def test_what_needs_another_search_is_refused(choice, graph):
    with pytest.raises(recap.UsageError, match="leave out `quick`"):
        graph.explain(*HUB_ENDS, quick=True, **choice)


def test_the_users_own_path_limit_makes_it_partial(graph):
    answer = graph.explain(*HUB_ENDS, quick=True, top=3, max_paths=2)
    assert (answer.found, answer.complete) == (2, False)
    assert answer.completeness.gaps[0].cause is recap.Cause.PATH_LIMIT


def test_a_path_behind_many_that_never_held_at_once_is_found(small_budgets, monkeypatch, tmp_path):
    monkeypatch.setattr(arrays, "MOST_PATHS", 3)
    rows = [f"Ada,works for,Firm {n},1990,1991\nBob,works for,Firm {n},2000,2001" for n in range(9)]
    rows += ["Ada,works for,Zed,1990,1995\nBob,works for,Zed,1993,2001"]
    table = tmp_path / "jobs.csv"
    table.write_text("\n".join(["source,relation,target,start,end", *rows]))
    answer = recap.open_graph(table).explain("Ada", "Bob", quick=True, concurrent=True)
    assert [answer.label(path.nodes[1]) for path in answer.paths] == ["Zed"]


def test_an_endpoint_sends_no_hub_and_shows_short_paths_first(serve, proxy, tmp_path):
    edges = parse_edges("a knows b, a knows m, b knows m, a in land, b near town, town in land")
    edges += [Edge(f"{EX}fan{n}", EX + "in", EX + "land") for n in range(200)]
    sent, previews = [], []
    url = serve(write_graph(tmp_path / "g.nt", edges))
    front = proxy(url, lambda request: sent.append(reply := request.forwarded()) or reply)
    with recap.open_graph(front.url) as graph:
        answer = graph.explain(EX + "a", EX + "b", quick=True, on_preview=previews.append)
    assert [preview.found for preview in previews] == [2, 3]
    assert (answer.found, answer.stopped) == (3, None)
    assert not any(b"fan" in body for *_, body in sent)
    assert not any("?back" in request.query for request in front.requests)


@pytest.fixture
def long_way(serve, tmp_path):
    return serve(write_graph(tmp_path / "g.nt", parse_edges("a p x, x p y, y p b, c p d")))


def test_no_path_is_said_only_where_there_is_none(long_way, proxy):
    def times_out(request):
        if "?p2" in request.query or "?back" in request.query:
            return 429, {}, json.dumps({"exception": "Operation timed out"}).encode()
        return request.forwarded()

    none = recap.open_graph(long_way).explain(EX + "a", EX + "d", quick=True)
    assert (none.found, none.complete, none.stopped) == (0, True, None)
    slow = recap.open_graph(proxy(long_way, times_out).url)
    cut = slow.explain(EX + "a", EX + "b", quick=True, timeout=1.5)
    assert (cut.found, cut.complete) == (0, False)


def test_an_engine_that_refuses_the_quick_queries_gets_the_usual_ones(long_way, proxy):
    def fussy(request):
        return (400, {}, b"Unsupported") if "?first" in request.query else request.forwarded()

    answer = recap.open_graph(proxy(long_way, fussy).url).explain(EX + "a", EX + "b", quick=True)
    assert (answer.found, answer.complete, answer.stopped) == (1, True, None)


def test_a_row_cap_is_not_taken_for_the_end_of_the_paths(serve, proxy, tmp_path):
    file = write_graph(tmp_path / "g.nt", hub_edges(4))
    capped = proxy(serve(file), lambda request: request.forwarded(most_rows=9))
    answer = recap.open_graph(capped.url).explain(*HUB_ENDS, quick=True)
    assert (answer.found, answer.complete) == (3 + 4 * 4, True)


@pytest.fixture
def asked(tmp_path):
    file = write_graph(tmp_path / "g.nt", hub_edges(50))
    return "explain", *HUB_ENDS, "--graph", file, "--top", "3", "-k", "4", "--no-score"


def test_a_script_gets_every_path_unless_it_asks(asked):
    keys = ("found", "found_is_lower_bound", "stopped", "complete")
    assert [cli.recap_json(*asked, "--quick")[key] for key in keys] == [
        2_503,
        True,
        "settled",
        True,
    ]
    assert "3 of 2,503 paths" in cli.recap(*asked).stdout


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a terminal")
def test_a_terminal_starts_quickly_and_offers_the_rest(asked):
    screen, terminal = os.openpty()
    command = [sys.executable, "-m", "recap", *asked]
    assert subprocess.run(command, stdout=terminal, timeout=60).returncode == 0
    os.close(terminal)
    with open(screen, "rb", buffering=0) as shown:
        text = shown.read(1 << 16).decode()
    assert text.count("at least 2,500 longer paths") == 1 and "at least 1 " not in text
    assert SETTLED in text and "3 of at least 2,503 paths" in text
    assert "To find the rest, ask again with --no-quick." in text
