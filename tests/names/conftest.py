from pathlib import Path

import pytest

import recap
from tests.support.engines import ENGINES

NAMES = Path(__file__).with_name("names.ttl")


@pytest.fixture(autouse=True)
def _looked_up(large):
    """An endpoint that is read whole has the names of a file."""


@pytest.fixture(scope="session")
def names_endpoint(engines):
    return engines["oxigraph"].serve(NAMES)


@pytest.fixture(params=["file", *ENGINES])
def graph(request, engines):
    place = NAMES if request.param == "file" else engines[request.param].serve(NAMES)
    with recap.open_graph(place, cache=False) as opened:
        yield opened
