import pytest

import recap


@pytest.fixture
def demo():
    with recap.open_graph("demo") as graph:
        yield graph


@pytest.fixture
def write(tmp_path):
    def make(text, name="pairs.csv", encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return make
