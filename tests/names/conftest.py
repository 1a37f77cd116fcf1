from pathlib import Path

import pytest

import recap
from tests.support.servers import Oxigraph

NAMES = Path(__file__).with_name("names.ttl")


@pytest.fixture(scope="session")
def names_endpoint():
    with Oxigraph(NAMES) as server:
        yield server.url


@pytest.fixture(params=["file", "oxigraph"])
def graph(request):
    place = NAMES if request.param == "file" else request.getfixturevalue("names_endpoint")
    with recap.open_graph(place, cache=False) as opened:
        yield opened
