"""Each engine gives the answer that the file gives."""

import pytest

from tests.engines.support import WIKIDATA_QUESTIONS, answered, questions, write_wikidata

QUESTIONS = {
    "demo": questions("Fritz Lang", "Thea von Harbou", "Peter Lorre", "Marie Cur", "director"),
    "wikidata": WIKIDATA_QUESTIONS,
}


@pytest.fixture(scope="module")
def files(plain_demo_file, tmp_path_factory):
    wikidata = write_wikidata(tmp_path_factory.mktemp("engines") / "wikidata.ttl")
    return {"demo": plain_demo_file, "wikidata": wikidata}


@pytest.fixture(scope="module")
def on_file():
    return {}


@pytest.mark.parametrize("question", QUESTIONS["demo"])
@pytest.mark.parametrize("graph", QUESTIONS)
def test_the_same_answer_as_on_the_file(engine, files, on_file, graph, question):
    key, ask = QUESTIONS[graph][question]
    if ask not in on_file:
        on_file[ask] = answered(files[graph], ask)
    assert on_file[ask]["complete"] and on_file[ask][key]
    assert answered(engine.serve(files[graph]), ask) == on_file[ask]
