"""Files that other people wrote."""

import pytest

from tests.formats.support import _edges, _view, opened
from tests.support.servers import shared_file

ASKED = {
    "air-routes/air-routes-small-latest.graphml": ("AUS", "LAX", "has a route to"),
    "atlas/stix-atlas.json": ("AML.M0011", "Malicious Package", "Library Loading mitigates"),
    "kgx/graph.json": ("SHH (human)", "GLI2", "SHH (human) interacts with GLI2"),
    "kgx/goslim_generic.json": ("nucleolus", "nucleus", "nucleolus is part of nucleus"),
    "plant/po.obo": ("anther wall", "anther", "anther wall is part of anther"),
}


@pytest.mark.parametrize("name", ASKED)
def test_a_pair_is_explained_by_its_real_names(name):
    *pair, words = ASKED[name]
    answer = opened(shared_file(f"data/outside/{name}")).explain(*pair, k=2)
    assert answer.complete and words in answer.sentences[0]


def test_an_ontology_has_the_same_links_in_json_as_in_owl():
    names = "kgx/goslim_generic.json", "goslim/goslim_generic.owl"
    one, other = (set(_edges(_view(opened(shared_file(f"data/outside/{n}"))))) for n in names)
    assert len(one) > 150 and one == other
