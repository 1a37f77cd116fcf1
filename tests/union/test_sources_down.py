"""One graph that fails makes the answer partial; only all of them make it a failure."""

import pytest

import recap
from recap.errors import EndpointError
from tests.support.cli import recap_json
from tests.support.servers import free_port
from tests.union.support import EX, turtle


def dead():
    return f"http://127.0.0.1:{free_port()}/sparql"


@pytest.fixture
def people(tmp_path):
    return turtle(tmp_path / "people.ttl", ':a :p :b; rdfs:label "Ada" . :b :p :c . :c :p :d .')


@pytest.mark.parametrize("dead_first", [False, True])
@pytest.mark.parametrize("served", [False, True])
def test_the_others_still_answer(people, serve, dead_first, served):
    down, up = dead(), serve(people) if served else people
    with recap.open_graph([down, up] if dead_first else [up, down]) as graph:
        answer = graph.explain("Ada", EX + "d")
    assert [len(path) for path in answer.paths] == [3]
    assert not answer.complete
    assert f"{down} cannot be reached" in " ".join(answer.warnings)


def test_the_command_exits_as_partial(people):
    answer = recap_json("paths", "Ada", EX + "c", "--graph", people, "--graph", dead(), status=3)
    assert answer["paths"][0]["graphs"] == [["people.ttl"], ["people.ttl"]]


@pytest.mark.parametrize("name", ["Zoe", "Adam", EX + "zoe"])
def test_a_name_it_may_hold_is_not_called_unknown(people, name):
    with recap.open_graph(people, dead()) as graph, pytest.raises(EndpointError, match="reached"):
        graph.paths("Ada", name)


def test_all_down_is_a_failure():
    urls = dead(), dead()
    with recap.open_graph(urls) as graph:
        for question in (lambda: graph.paths(EX + "a", EX + "b"), lambda: graph.search("Ada")):
            with pytest.raises(EndpointError) as error:
                question()
            assert all(url in str(error.value) for url in urls)


def test_a_silent_one_leaves_time_for_the_others(people, demo_endpoint, relay):
    silent = relay(demo_endpoint, "--fault", "hang", "--every", 1).url
    with recap.open_graph(silent, people) as graph:
        paths = graph.paths("Ada", EX + "d", timeout=4)
    assert len(paths) == 1
    assert [silent in warning for warning in paths.warnings] == [True]
