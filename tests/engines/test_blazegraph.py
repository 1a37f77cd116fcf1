"""The oddities of Wikidata's engine, played by a stand-in in front of Oxigraph."""

import pytest

import recap
from recap.errors import StoppedError
from recap.run import Run
from tests.engines.support import WIKIDATA_QUESTIONS, answered, write_wikidata
from tests.support import blazegraph

PAIR = "Q100", "Q117"
TIMEOUTS = [blazegraph.failure, blazegraph.timeout_midway]


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return write_wikidata(tmp_path_factory.mktemp("blazegraph") / "wikidata.ttl")


@pytest.fixture
def stand_in(engines, file, proxy):
    return lambda answer=blazegraph.answer: proxy(engines["oxigraph"].serve(file), answer)


def paths(place, k=3):
    with recap.open_graph(place) as graph:
        return graph.paths(*PAIR, k=k)


def hops(request):
    """The length of the longest walks that a query asks for."""
    return sum(f"?p{hop} " in request.query for hop in range(6)) * ("?way" in request.query)


def test_the_stand_in_leaves_a_projected_exists_unbound(stand_in):
    query = "SELECT ?s (EXISTS { ?s ?p ?o } AS ?lost) ?kept { ?s a ?c BIND(EXISTS {} AS ?kept) }"
    with recap.open_graph(stand_in().url) as graph:
        rows = graph._source.select(query, Run())
    assert {frozenset(row) for row in rows} == {frozenset({"s", "kept"})}


@pytest.mark.parametrize("question", WIKIDATA_QUESTIONS)
def test_no_answer_rests_on_a_projected_exists(stand_in, file, question):
    _, ask = WIKIDATA_QUESTIONS[question]
    assert answered(stand_in().url, ask) == answered(file, ask)


def test_refusing_graph_patterns_is_no_fault(stand_in):
    checkup = recap.check(stand_in().url)
    assert checkup.works
    assert "Blazegraph" in " ".join(finding.text for finding in checkup.findings)


@pytest.mark.parametrize("timeout", TIMEOUTS)
def test_a_query_that_times_out_is_split(stand_in, file, timeout):
    front = stand_in(lambda asked: (timeout if hops(asked) > 2 else blazegraph.answer)(asked))
    found = paths(front.url)
    assert any(hops(request) > 2 for request in front.requests)
    assert found.complete, found.warnings
    assert list(found) == list(paths(file)) != []


def test_a_lasting_timeout_is_named_without_the_echo(stand_in):
    with pytest.raises(StoppedError, match="TimeoutException") as raised:
        paths(stand_in(blazegraph.failure).url)
    assert not any(noise in str(raised.value) for noise in ("SELECT", "queryStr", "FutureTask"))


def test_a_name_in_the_echo_makes_no_timeout(stand_in):
    front = stand_in(lambda request: blazegraph.failure(request, "java.io.IOException: Disk full"))
    with (
        recap.open_graph(front.url) as graph,
        pytest.raises(recap.EndpointError, match=r"is failing.*Disk full"),
    ):
        graph.resolve("Time Out")


def test_rows_before_a_timeout_are_true_but_neither_whole_nor_kept(stand_in):
    answers = [blazegraph.timeout_midway]
    query = "SELECT ?s ?o { ?s <http://www.wikidata.org/prop/direct/P19> ?o }"
    with recap.open_graph(stand_in(lambda request: answers[-1](request)).url) as graph:
        some = graph._source.select(query, cut := Run())
        answers.append(blazegraph.answer)
        every = graph._source.select(query, whole := Run())
    assert (cut.complete, whole.complete, len(every)) == (False, True, 40)
    assert 0 < len(some) < 40 and all(row in every for row in some)
