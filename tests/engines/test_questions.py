"""Each engine gives the answer that the file gives."""

import pytest

from tests.engines.support import WIKIDATA_QUESTIONS, answered, questions, write_wikidata

QUESTIONS = {
    "demo": questions("Fritz Lang", "Thea von Harbou", "Peter Lorre", "Marie Cur", "director"),
    "wikidata": WIKIDATA_QUESTIONS,
}


@pytest.fixture(scope="module")
def files(demo_file, tmp_path_factory):
    wikidata = write_wikidata(tmp_path_factory.mktemp("engines") / "wikidata.ttl")
    return {"demo": demo_file, "wikidata": wikidata}


@pytest.fixture(scope="module")
def on_file():
    return {}


@pytest.mark.parametrize("question", QUESTIONS["demo"])
@pytest.mark.parametrize("graph", QUESTIONS)
def test_the_same_answer_as_on_the_file(engine, files, on_file, graph, question):
    key, ask = QUESTIONS[graph][question]
    opening = {"as_stored": graph == "demo"}
    if ask not in on_file:
        on_file[ask] = answered(files[graph], ask, **opening)
    assert on_file[ask]["complete"] and on_file[ask][key]
    assert answered(engine.serve(files[graph]), ask, **opening) == on_file[ask]
