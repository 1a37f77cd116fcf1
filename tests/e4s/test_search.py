import random
import threading
from collections import defaultdict

import pytest

import recap
from recap.export.saved import load_work
from tests.e4s.support import EX, file_of, found, guided, random_triples, turtle
from tests.support.cli import recap as run_recap
from tests.support.cli import recap_json

LANG, HARBOU = "Fritz Lang", "Thea von Harbou"


def questions(seed, triples, count):
    rng = random.Random(seed)
    entities = sorted({EX + end for triple in triples for end in triple[::2]})
    for _ in range(count):
        a, b, other = rng.sample(entities, 3)
        limits = rng.choice([{}, {"avoid": [other]}, {"via": other}, {"max_degree": 6}])
        seeds = rng.choice([[], [EX + rng.choice(triples)[1]]])
        yield a, b, seeds, {"k": rng.randint(1, 4), **limits}


def by_pattern(paths):
    groups = defaultdict(list)
    for path in paths:
        groups[path.pattern].append(path)
    return groups


@pytest.mark.parametrize("seed", range(4))
def test_paths_are_whole_patterns_of_e4d_in_its_order(tmp_path, seed):
    triples = random_triples(seed, predicates=4 + 6 * seed)
    with recap.open_graph(file_of(tmp_path, triples)) as graph:
        for a, b, seeds, limits in questions(seed, triples, 25):
            every = list(graph.paths(a, b, **limits))
            ours = found(guided(graph, a, b, predicates=seeds, top=3, **limits))
            patterns = by_pattern(ours)
            assert ours == [path for path in every if path.pattern in patterns]
            if not seeds:
                # Without types nothing is ruled out, so it stops only when it has enough.
                assert len(patterns) >= 3 or ours == every
                assert all(p in ours for p in every if len(p) < max(map(len, ours)))


def test_an_endpoint_gives_the_answer_of_the_file(tmp_path, serve):
    triples = random_triples(7)
    file = file_of(tmp_path, triples, "".join(f":e{n} a :T{n % 3} ." for n in range(16)))
    answered = 0
    with recap.open_graph(file) as local, recap.open_graph(serve(file)) as remote:
        for a, b, seeds, limits in questions(7, triples, 30):
            ours, theirs = (guided(g, a, b, predicates=seeds, **limits) for g in (local, remote))
            assert (found(ours), ours.seeds) == (found(theirs), theirs.seeds)
            assert theirs.complete
            answered += bool(ours.found)
    assert answered > 10


def test_patterns_come_by_their_mean_relatedness_to_the_seed(tmp_path):
    others = [f"q{n}" for n in range(5)]
    # Each has one subject more in common with the seed than the last.
    uses = [(f"s{i}", q, f"{q}-{i}") for n, q in enumerate(others) for i in range(n + 1)]
    uses += [(f"s{i}", "seed", f"o{i}") for i in range(5)]
    routes = [(end, q, f"via-{q}") for q in others for end in "ab"]
    with recap.open_graph(file_of(tmp_path, uses + routes)) as graph:
        nearest = [one.predicate for one in graph.predicates(EX + "seed").related]
        for top in (1, 3):
            paths = found(guided(graph, EX + "a", EX + "b", predicates=[EX + "seed"], top=top))
            assert {path.steps[0].predicate for path in paths} == set(nearest[:top])


def test_restating_one_link_does_not_use_up_the_top(tmp_path):
    text = ":a :spouse :b ; :partner :b ; :wrote :book . :b :spouse :a ; :wrote :book ."
    with recap.open_graph(turtle(tmp_path, text)) as graph:
        assert [len(path) for path in guided(graph, EX + "a", EX + "b", top=2).paths] == [1, 2]


def test_the_path_limit_cuts_and_says_so():
    with recap.open_graph("demo") as graph:
        whole = guided(graph, LANG, HARBOU)
        cut = guided(graph, LANG, HARBOU, max_paths=3)
        assert guided(graph, LANG, HARBOU, max_paths=whole.found).complete
    assert (cut.found, cut.complete) == (3, False)
    assert set(found(cut)) < set(found(whole))


def test_a_cancelled_search_is_partial():
    stop = threading.Event()
    with recap.open_graph("demo") as graph:
        answer = guided(graph, LANG, HARBOU, cancel=stop, on_preview=lambda _: stop.set())
    assert answer.found
    assert not answer.complete


def test_finding_nothing_never_reads_as_no_path(tmp_path):
    file = turtle(tmp_path, ":a :knows :b ; :owns :car . :x :near :y .")
    call = ["explain", EX + "a", EX + "b", "--graph", file, "--algorithm", "e4s"]
    call += ["--predicate", EX + "near"]
    data = recap_json(*call)
    assert (data["found"], data["algorithm"], data["seeds"]) == (0, "e4s", [EX + "near"])
    assert "Only patterns that the schema suggests" in data["warnings"][0]
    saved = tmp_path / "work.recap"
    run_recap(*call, "-o", saved)
    assert load_work(saved).answer.seeds == (EX + "near",)
    text = run_recap("show", saved).stdout
    assert "Only patterns that the schema suggests" in text
    assert "No path" not in text


@pytest.mark.parametrize("on_endpoint", [False, True])
def test_a_path_may_cross_graphs(tmp_path, serve, on_endpoint):
    one = turtle(tmp_path, ":a :wrote :book . :book owl:sameAs :livre .", "one.ttl")
    other = turtle(tmp_path, ":b :traduit :livre .", "other.ttl")
    with recap.open_graph(one, serve(other) if on_endpoint else other) as graph:
        answer = guided(graph, EX + "a", EX + "b")
        assert found(answer) == list(graph.paths(EX + "a", EX + "b"))
    (path,) = answer.paths
    assert answer.complete
    assert path.edges[1] == (EX + "b", EX + "traduit", EX + "livre")


def test_an_endpoint_sends_no_entity_of_a_pattern_that_is_not_kept(tmp_path, serve):
    from recap.e4d.limits import PathLimits
    from recap.run import Run

    crowd = [(end, "livesNear", f"x{n}") for n in range(300) for end in "ab"]
    file = file_of(tmp_path, [*crowd, ("a", "wrote", "book"), ("b", "wrote", "book")])
    with recap.open_graph(serve(file)) as graph:
        for _ in range(2):  # The first time, it reads the schema.
            run = Run()
            search = graph._guided([EX + "wrote"], None, 1, run)
            paths = search.find_paths(graph._source, EX + "a", EX + "b", PathLimits(), run)
    assert len(paths) == 1
    assert run.traffic.rows < 20


@pytest.mark.parametrize("fault", ["partial", "503"])
def test_a_faulty_endpoint_gives_the_same_paths_or_says_it_is_partial(demo_endpoint, relay, fault):
    with recap.open_graph("demo") as graph:
        ends = graph.resolve(LANG), graph.resolve(HARBOU)
        whole, every = guided(graph, *ends), set(graph.paths(*ends))
    with recap.open_graph(relay(demo_endpoint, "--fault", fault, "--every", 3).url) as graph:
        answer = guided(graph, *ends)
    assert set(found(answer)) <= every
    assert found(answer) == found(whole) or not answer.complete


def test_a_huge_pattern_is_not_read_to_its_end(tmp_path, serve, monkeypatch):
    monkeypatch.setattr("recap.e4s.remote._ALWAYS_READ", 10)
    crowd = [(end, "near", f"x{n}") for n in range(50) for end in "ab"]
    with recap.open_graph(serve(file_of(tmp_path, crowd))) as graph:
        answer = guided(graph, EX + "a", EX + "b", max_paths=10)
    assert answer.found == 10
    assert "after reading 10 paths" in answer.warnings[0]


def test_it_still_finds_paths_when_the_endpoint_refuses_to_be_sampled(demo_endpoint, monkeypatch):
    monkeypatch.setattr("recap.e4s.usage._CENSUS_ROWS", -1)  # No server takes this LIMIT.
    with recap.open_graph(demo_endpoint) as graph:
        answer = guided(graph, LANG, HARBOU)
        related = graph.predicates("ds:director")
    assert len(answer.paths[0]) == 1
    assert not answer.complete
    assert not related.complete
