"""What RECAP costs a server: connections, queries at once, seconds, and counts at hubs."""

import threading
import time

import pytest

import recap
from recap.config import Config, EndpointSettings, Profile
from recap.model.facts import Edge, Role
from recap.run import Run
from recap.sources.endpoint import counting, load
from recap.weighted import territory
from tests.support.graphs import EX, ends_of, random_edges, write_graph

PAIR = "demo:Fritz_Lang", "demo:Thea_von_Harbou"


def opened(url, settings=None, **profile):
    profiles = {"own": Profile(url=url, **profile)}
    config = Config(profiles=profiles, endpoints=settings or EndpointSettings())
    return recap.open_graph("own", config=config, cache=False)


def test_connections_stay_open(demo_endpoint, proxy):
    front = proxy(demo_endpoint)
    with opened(front.url, threads=2) as graph:
        for _ in range(3):
            graph.explain("Fritz Lang", "Thea von Harbou")
    assert len(front.connections) <= 2 < 10 < len(front.requests)


def test_abandoned_queries_count_against_the_threads(demo_endpoint, proxy):
    running, peaks, lock = [], [], threading.Lock()

    def answer(request):
        with lock:
            running.append(request.number)
            peaks.append(len(running))
        time.sleep(1.2 if request.number <= 2 else 0)
        result = request.forwarded()
        running.remove(request.number)
        return result

    url = proxy(demo_endpoint, answer).url
    assert not opened(url, threads=2).explain(*PAIR, timeout=5, cancel=set_soon()).complete
    assert len(opened(url, threads=2).paths(*PAIR)) == 49
    assert max(peaks) == 2


def set_soon():
    cancel = threading.Event()
    threading.Timer(0.5, cancel.set).start()
    return cancel


@pytest.mark.parametrize(
    ("engine", "parameter", "header"),
    [
        ("virtuoso", ["15000"], None),
        ("jena", ["15"], None),
        ("rdf4j", ["15"], None),
        ("qlever", ["15s"], None),
        ("blazegraph", None, "15000"),
        ("oxigraph", None, None),
        ("", None, "15000"),
    ],
)
def test_each_engine_is_told_the_limit_in_its_own_unit(
    engine, parameter, header, demo_endpoint, proxy
):
    front = proxy(demo_endpoint)
    opened(front.url, engine=engine).labels([EX + "a"])
    first = front.requests[0]
    assert first.parameters.get("timeout") == parameter
    assert first.headers.get("X-BIGDATA-MAX-QUERY-MILLIS") == header


def test_an_engine_is_recognised_and_remembered(demo_endpoint, proxy):
    def answer(request):
        status, headers, body = request.forwarded()
        return status, headers | {"Fuseki-Request-Id": "1"}, body

    front = proxy(demo_endpoint, answer)
    recap.open_graph(front.url).labels([EX + "a"])
    recap.open_graph(front.url).labels([EX + "b"])
    assert "timeout" not in front.requests[0].parameters
    assert front.requests[-1].parameters["timeout"] == ["15"]


def test_work_is_paced_by_the_servers_time(monkeypatch):
    now = [0.0]
    monkeypatch.setattr(load.time, "monotonic", lambda: now[0])
    pace, ends, worked = load.Load(4, 60), [], 0.0
    while now[0] < 600:
        while pace.try_start(0):
            ends.append(now[0] + 20)
            worked += 20
        now[0] += 0.5
        while ends and ends[0] <= now[0]:
            ends.pop(0)
            pace.finish(20)
    allowance = 600 + 120
    assert allowance <= worked <= allowance + 4 * 20 + worked / 20


def test_a_spent_allowance_is_named(demo_endpoint, proxy):
    def answer(request):
        time.sleep(1.5 if f"{EX}b" in request.query else 0)
        return request.forwarded()

    graph = opened(proxy(demo_endpoint, answer).url, seconds_per_minute=0.2, threads=1)
    graph.labels([EX + "a"])
    graph.labels([EX + "b"])
    with pytest.raises(recap.EndpointError, match="seconds_per_minute"):
        graph.labels([EX + "c"], timeout=1)


@pytest.fixture
def low_limits(monkeypatch):
    """So that a small graph has hubs."""
    limits = {"MOST_NEIGHBOURS": 30, "_READ_AT_LEAST": 40, "_READ_FOR_EACH": 1, "_LARGE": 20}
    for name, value in (limits | {"_READ_OF_HUB": 100, "MOST_TRIPLES": 200}).items():
        monkeypatch.setattr(counting, name, value)
    monkeypatch.setattr(territory, "MOST_NEIGHBOURS", 30)


@pytest.fixture
def hub_graph(tmp_path):
    """A hub, a class with few edges and many members, and an entity just below the limit."""
    edges = random_edges(3)
    first, last = ends_of(edges)
    edges += [Edge(f"{EX}fan{n}", EX + "likes", EX + "hub") for n in range(150)]
    edges += [Edge(EX + "busy", EX + "knows", f"{EX}fan{n}") for n in range(28)]
    edges += [Edge(first, EX + "likes", EX + "hub"), Edge(EX + "hub", EX + "in", EX + "far")]
    edges += [Edge(last, EX + "about", EX + "Class")]
    members = "".join(f"<{EX}fan{n}> a <{EX}Class> .\n" for n in range(150))
    return write_graph(tmp_path / "hub.ttl", edges, members), edges


def test_counts_are_exact_up_to_the_limit(engine, hub_graph, low_limits):
    file, edges = hub_graph
    entities = sorted({entity for edge in edges for entity in edge[::2]})
    local, remote = (recap.open_graph(name)._source for name in (file, engine.serve(file)))
    run = Run()
    for count in ("degrees", "in_degrees"):
        exact = getattr(local, count)(entities, run)
        assert getattr(remote, count)(entities, run) == {e: min(n, 30) for e, n in exact.items()}
    small = [entity for entity in entities if entity not in (EX + "hub", EX + "Class")]
    assert remote.role_counts(small, run) == local.role_counts(small, run)
    assert run.complete
    assert remote.role_counts([EX + "hub"], run)[EX + "hub"][Role(EX + "in", False)] == 1
    assert not run.complete


def test_an_answer_says_that_a_hub_was_not_counted(serve, hub_graph, low_limits):
    graph = recap.open_graph(serve(hub_graph[0]))
    first, last = ends_of(random_edges(3))
    through = graph.routes(first, EX + "far", top=1)
    assert through.complete
    assert through.warnings == ("hub has 30 neighbours or more; counting stops there.",)
    assert graph.near(last, top=2).warnings == ()


def test_a_hub_is_read_no_further_than_the_budget(serve, hub_graph, low_limits):
    graph = recap.open_graph(serve(hub_graph[0]))
    cut = graph.near(EX + "hub", top=3, budget=60)
    assert not cut.complete and cut.links_read <= 60
    assert graph.near(EX + "hub", top=3, budget=1000).complete


def test_a_graph_too_large_to_count_is_refused_at_once(serve, proxy, hub_graph, low_limits):
    front = proxy(serve(hub_graph[0]))
    answer = recap.open_graph(front.url).explain(*ends_of(random_edges(3)), reference="graph")
    assert answer.paths and not answer.complete
    assert "too many to count" in answer.warnings[0]
    assert not any("isIRI(?o) && ?s != ?o" in request.query for request in front.requests)
