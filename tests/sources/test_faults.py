"""An endpoint that misbehaves, in front of a real one."""

import gzip
import itertools
import signal
import subprocess
import sys
import time

import pytest

import recap
from tests.support import cli
from tests.support.proxy import JSON
from tests.support.servers import free_port

PAIR = "demo:Fritz_Lang", "demo:Thea_von_Harbou"
CAUSES = {
    "429": "429",
    "503": "503",
    "html": "HTML",
    "cut": "cut its answer off",
    "partial": "partial answer",
    "drop": "closed the connection",
    "hang": "did not answer in time",
}


@pytest.fixture(scope="module")
def exact(plain_demo_file):
    return recap.open_graph(plain_demo_file, cache=False).explain(*PAIR, k=4)


@pytest.mark.parametrize("fault", CAUSES)
def test_a_passing_fault_ends_in_the_exact_answer(fault, demo_endpoint, relay, exact, tmp_path):
    front = relay(demo_endpoint, "--fault", fault, "--every", 3)
    (tmp_path / "config.toml").write_text(
        f"endpoints.request_timeout = {1 if fault == 'hang' else 60}"
    )
    with recap.open_graph(front.url, config=tmp_path / "config.toml") as graph:
        answer = graph.explain(*PAIR, k=4)
    assert answer.complete, answer.warnings
    assert answer.found == exact.found
    assert [(p, p.score, p.sentence) for p in answer.paths] == [
        (p, p.score, p.sentence) for p in exact.paths
    ]


@pytest.mark.parametrize(("fault", "cause"), CAUSES.items())
def test_a_lasting_fault_is_named_and_never_shown_as_no_path(fault, cause, demo_endpoint, relay):
    front = relay(demo_endpoint, "--fault", fault)
    done = cli.recap("explain", *PAIR, "--graph", front.url, "--timeout", 3)
    assert cause in done.stderr
    assert "No path" not in done.stdout
    if fault in ("cut", "partial"):
        assert done.returncode == 3
        assert "Fritz Lang" in done.stdout
        assert "This answer is partial" in done.stdout
    else:
        assert (done.returncode, done.stdout) == (1, "")


def test_a_dead_endpoint_gets_one_message():
    url = f"http://127.0.0.1:{free_port()}/sparql"
    done = cli.recap("explain", "Fritz Lang", "Thea von Harbou", "--graph", url)
    assert done.returncode == 1
    assert done.stderr.splitlines() == [
        f"Error: {url} cannot be reached (Connection refused). "
        "Check the address and your connection."
    ]


def test_every_thread_obeys_retry_after(demo_endpoint, proxy):
    arrivals, refused = [], []

    def answer(request):
        arrivals.append(time.monotonic())
        if request.number == 1:
            refused.append(time.monotonic())
            return 429, {"Retry-After": "2"}, b""
        time.sleep(0.5)
        return request.forwarded(most_rows=10 if request.number < 5 else None)

    assert recap.open_graph(proxy(demo_endpoint, answer).url).paths(*PAIR).complete
    # The first four may be under way together; the retry and the splits must all have waited.
    assert len(arrivals) > 4
    assert min(arrivals[4:]) >= refused[0] + 2


def test_a_pause_longer_than_the_budget_is_reported_at_once(demo_endpoint, proxy):
    front = proxy(demo_endpoint, lambda _: (429, {"Retry-After": "3600"}, b""))
    with pytest.raises(recap.EndpointError, match="429"):
        recap.open_graph(front.url).paths(*PAIR)
    # Only the first wave: three searches and the lookup of the ends, none of them twice.
    assert len({request.query for request in front.requests}) == len(front.requests) <= 4


def test_no_more_requests_at_once_than_allowed(demo_endpoint, relay):
    front = relay(demo_endpoint, "--delay", 0.05)
    recap.open_graph(front.url).explain("Fritz Lang", "Marie Curie", k=4, details=True)
    assert 2 <= front.stats()["peak"] <= 4


@pytest.mark.parametrize(
    "spoil",
    [
        lambda status, headers, body: (206, headers, body),
        lambda status, headers, body: (200, headers | {"X-SQL-State": "S1TAT"}, body),
        lambda status, headers, body: (200, headers | {"Content-Length": len(body)}, body[:-9]),
        lambda status, headers, body: (200, headers, body[:-3] + b"\n!!!!>># An error"),
    ],
    ids=["206", "anytime", "short body", "error note"],
)
def test_a_marked_answer_is_kept_but_is_partial_and_not_cached(spoil, demo_endpoint, proxy):
    broken = [True]
    front = proxy(demo_endpoint, lambda r: spoil(*r.forwarded()) if broken else r.forwarded())
    graph = recap.open_graph(front.url)
    partial = graph.paths(*PAIR, k=1)
    assert len(partial) > 0
    assert not partial.complete
    broken.clear()
    asked = len(front.requests)
    assert graph.paths(*PAIR, k=1).complete
    assert len(front.requests) > asked


@pytest.mark.parametrize("word", ["COUNT", "LANGMATCHES"])
def test_counts_and_labels_can_be_partial_too(word, demo_endpoint, proxy):
    def answer(request):
        return (500, {}, b"broken") if word in request.query else request.forwarded()

    explanation = recap.open_graph(proxy(demo_endpoint, answer).url, timeout=3).explain(*PAIR)
    assert len(explanation.paths) == 5
    assert not explanation.complete
    assert any("HTTP 500: broken" in warning for warning in explanation.warnings)


def test_a_budget_keeps_the_short_paths_and_their_names(demo_endpoint, proxy):
    def answer(request):
        time.sleep(30 if "?p2" in request.query else 0)
        return request.forwarded()

    explanation = recap.open_graph(proxy(demo_endpoint, answer).url).explain(*PAIR, timeout=3)
    assert not explanation.complete
    assert "married" in explanation.sentences[0]
    assert "Dr. Mabuse the Gambler" in explanation.labels.values()


@pytest.mark.parametrize("status", [301, 302, 303, 307, 308])
def test_redirects_keep_the_query(status, demo_endpoint, proxy, exact):
    real = proxy(demo_endpoint)
    front = proxy(demo_endpoint, lambda _: (status, {"Location": real.url}, b""))
    assert len(recap.open_graph(front.url).paths(*PAIR, k=4)) == exact.found
    assert {request.method for request in real.requests} == {"GET", "POST"}


def test_a_redirect_loop_and_a_wrong_address_are_named(demo_endpoint, proxy):
    circle = proxy(demo_endpoint, lambda _: (302, {"Location": "/again"}, b""))
    with pytest.raises(recap.EndpointError, match="circle"):
        recap.open_graph(circle.url).paths(*PAIR)
    with pytest.raises(recap.EndpointError, match="not a SPARQL query service"):
        recap.open_graph(demo_endpoint.replace("/query", "/nothing")).paths(*PAIR)


def test_gzip_url_parameters_and_user_agent(demo_endpoint, proxy):
    def answer(request):
        return 200, JSON | {"Content-Encoding": "gzip"}, gzip.compress(request.forwarded()[2])

    front = proxy(demo_endpoint, answer)
    assert len(recap.open_graph(front.url + "?infer=false").paths(*PAIR)) == 49
    for request in front.requests:
        assert request.parameters.keys() == {"query", "infer"}
        assert request.headers["User-Agent"].startswith("RECAP/")


def test_ctrl_c_ends_a_command_whose_requests_hang(demo_endpoint, proxy):
    front = proxy(demo_endpoint, lambda _: time.sleep(100))
    command = [sys.executable, "-m", "recap", "explain", "Fritz Lang", "Metropolis"]
    with subprocess.Popen([*command, "--graph", front.url], stderr=subprocess.PIPE) as process:
        for _ in itertools.takewhile(lambda _: not front.requests, range(600)):
            time.sleep(0.05)
        process.send_signal(signal.SIGINT)
        # Far less than the first wait for a request, which is 15 s.
        assert process.communicate(timeout=8)[1].strip() == b"Interrupted."
    assert process.returncode == 130
