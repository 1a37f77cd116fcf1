"""What a user of several graphs sees."""

import threading

import pytest

import recap
from recap.e4d import frontiers
from recap.model.answer import Cause
from recap.run import Run
from recap.sources.union import aliases, mixed, query
from tests.conftest import ROOT
from tests.support.servers import shared_file
from tests.union.support import EX, turtle

MUSIC = ROOT / "docs" / "examples" / "music.ttl"


@pytest.fixture(params=["files", "mixed"])
def union(request, tmp_path, serve):
    """union(one, other) opens two Turtle texts; when mixed, the second is on a server."""

    def opened(one, other):
        files = turtle(tmp_path / "one.ttl", one), turtle(tmp_path / "other.ttl", other)
        return recap.open_graph(files[0], files[1] if request.param == "files" else serve(files[1]))

    return opened


only_mixed = pytest.mark.parametrize("union", ["mixed"], indirect=True)


def causes(answer):
    return [gap.cause for gap in answer.completeness.gaps]


def test_an_explanation_names_its_graphs_and_filters_by_them():
    with recap.open_graph("demo", MUSIC) as graph:
        answer = graph.explain("Fritz Lang", "Queen")
    path = answer.paths[0]
    assert [held[0].graph for held in path.origins] == ["demo", "music.ttl", "music.ttl"]
    assert path.nodes[1] == "https://recap.example/demo/Metropolis"
    assert path.edges[1].object == "https://recap.example/music/film-1927"
    assert not answer.refine(hidden_graphs=frozenset(["music.ttl"])).paths


def test_a_plain_match_comes_first_whichever_graph_has_it():
    with recap.open_graph("demo", MUSIC) as graph:
        assert graph._source.suggest("Que", 1, Run()) == ["https://recap.example/music/queen"]


def test_a_name_in_both_graphs_is_one_entity(union):
    graph = union(':z rdfs:label "Ada"; :p :b .', ':a owl:sameAs :z; rdfs:label "Ada", "Lady"@en .')
    assert graph.paths("Ada", EX + "b").entities == graph.paths("Lady", EX + "b").entities
    assert graph.paths("Ada", EX + "b").entities[0] == EX + "z"
    with pytest.raises(recap.UsageError, match="same entity"):
        graph.paths(EX + "a", EX + "z")


def test_predicates_are_not_joined(union):
    graph = union(
        ':a :p :b . :p rdfs:label "pea" .', ':a :q :b . :q owl:sameAs :p; rdfs:label "queue" .'
    )
    assert [
        path.steps[0].predicate for path in graph.paths(EX + "a", EX + "b", ignore=["queue"])
    ] == [EX + "p"]


def test_graphs_have_distinct_names(tmp_path):
    files = [turtle(tmp_path / folder / "data.ttl", ":a :p :b .") for folder in "xy"]
    again = tmp_path / "x" / ".." / "y" / "data.ttl"
    with recap.open_graph(*files, again) as graph:
        (path,) = graph.paths(EX + "a", EX + "b")
    assert [origin.graph for origin in path.origins[0]] == files


def test_each_graph_keeps_its_own_rule_and_prefixes(tmp_path):
    one = turtle(tmp_path / "one.ttl", ":a :p :b; :q :b .")
    other = turtle(tmp_path / "other.ttl", f"@prefix my: <{EX}> . :a :p :b; :r :b; :s :b .")
    config = tmp_path / "config.toml"
    config.write_text(
        f"[search]\nignore = ['my:s']\n[profiles.one]\nfiles = ['{one}']\nignore = ['{EX}p']\n"
    )
    with recap.open_graph("one", other, config=config) as graph:
        paths = graph.paths("my:a", "my:b", ignore=["my:r"])
    held = {path.steps[0].predicate: [o.graph for o in path.origins[0]] for path in paths}
    assert held == {EX + "p": ["other.ttl"], EX + "q": ["one"]}


def test_a_long_chain_is_followed_on_files_and_reported_otherwise(union, large):
    last = aliases.LONGEST_CHAIN * 3
    links = [f":n{i} owl:sameAs :n{i + 1} ." for i in range(last)]
    graph = union(
        " ".join([":a :p :n0 .", *links[::2]]), " ".join([f":n{last} :p :b .", *links[1::2]])
    )
    paths = graph.paths(EX + "a", EX + "b")
    if not any(member.name.startswith("http") for member in graph._source.members):
        assert len(paths) == 1 and paths.complete
    else:
        assert causes(paths) == [Cause.BUDGET] and "owl:sameAs" in paths.warnings[0]


HUB = " ".join(f":hub :p :leaf{i} ." for i in range(2000)) + " :c :p :hub ."


@only_mixed
def test_a_hub_is_not_downloaded_when_the_other_end_is_small(union):
    source, run = union(":a :p :b . :b :p :c .", HUB)._source, Run()
    paths = frontiers.frontier_paths(
        source, EX + "hub", EX + "a", frontiers.PathLimits(3), run, None
    )
    assert len(paths) == 1 and run.complete
    assert run.traffic.rows < 20


@only_mixed
def test_shorter_paths_arrive_first(union):
    arrivals = []
    graph = union(":a :p :b, :c .", ":c :p :b, :d . :d :p :b .")
    paths = graph.paths(EX + "a", EX + "b", on_paths=arrivals.append)
    assert [len(so_far) for so_far in [*arrivals, paths]] == [1, 2, 3]
    assert all(path.origins for path in arrivals[0])


@only_mixed
def test_cancelling_keeps_what_arrived(union):
    cancel = threading.Event()
    graph = union(":a :p :b, :c .", ":c :p :b .")
    paths = graph.paths(EX + "a", EX + "b", cancel=cancel, on_paths=lambda _: cancel.set())
    assert len(paths) == 1 and causes(paths) == [Cause.CANCELLED]


@only_mixed
def test_a_hub_that_was_not_counted_in_time_is_on_no_path(union, monkeypatch):
    cancel, sizes = threading.Event(), mixed.MixedUnion.degree_bounds

    def cancelled_at_the_hub(source, entities, run):
        if EX + "hub" in entities:
            cancel.set()
        return sizes(source, entities, run)

    monkeypatch.setattr(mixed.MixedUnion, "degree_bounds", cancelled_at_the_hub)
    graph = union(":a :p :hub . :hub :p :b .", HUB)
    paths = graph.paths(EX + "a", EX + "b", max_degree=5, cancel=cancel)
    assert len(paths) == 0 and causes(paths) == [Cause.CANCELLED]


@only_mixed
def test_a_hop_that_is_too_large_is_reported(union, monkeypatch):
    monkeypatch.setattr(frontiers, "MOST_FETCHED", 1)
    paths = union(":a :p :b, :c .", ":c :p :b .").paths(EX + "a", EX + "b")
    assert len(paths) == 1 and causes(paths) == [Cause.BUDGET]


@only_mixed
def test_large_counts_are_said_to_be_sums(union, monkeypatch):
    source = union(":a :p :b .", ":a :p :b .")._source
    assert source.degrees([EX + "a"], Run()) == {EX + "a": 1}
    monkeypatch.setattr(mixed, "MOST_RECOUNTED", 1)
    assert source.degrees([EX + "a"], run := Run()) == {EX + "a": 2}
    assert "added up" in run.completeness.notes[0]


@only_mixed
def test_a_query_says_when_it_cannot_span_the_graphs(union, monkeypatch):
    monkeypatch.setattr(query, "MOST_COPIED", 1)
    source = union(":z :p :b .", ":a owl:sameAs :z; :p :b, :c .")._source
    rows = source.select(f"PREFIX : <{EX}> SELECT ?o {{ :z :p ?o }}", run := Run())
    assert sorted(row["o"] for row in rows) == [EX + "b", EX + "c"]
    assert "asked by itself" in run.completeness.gaps[0].message


def test_only_iris_are_renamed_in_a_query():
    text = 'PREFIX e: <x:a> SELECT * { e: ?e e:b. <x:ab> e:c "<x:ab> e:b" FILTER(?a<?b) } # e:b'
    assert query.renamed(text, lambda iri: {"x:a": "y:1", "x:ab": "y:2"}.get(iri, iri)) == (
        'PREFIX e: <x:a> SELECT * { <y:1> ?e <y:2>. <y:2> e:c "<x:ab> e:b" FILTER(?a<?b) } # e:b'
    )


def test_virtuoso_with_french_dbpedia(virtuoso):
    """Two of the paths need a French fact."""
    with recap.open_graph(virtuoso, shared_file("data/dbpedia-fr.nt.gz")) as graph:
        paths = graph.paths("dbr:Thea_von_Harbou", "dbr:Fritz_Lang", k=3)
    assert paths.complete and len(paths) == 14
    assert sum(all(held[0].graph == virtuoso for held in path.origins) for path in paths) == 12
