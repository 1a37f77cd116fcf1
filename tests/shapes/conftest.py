from itertools import count

import pytest

import recap
from tests.shapes.support import HEAD


@pytest.fixture
def write(tmp_path):
    numbers = count()

    def written(text, extension="ttl"):
        file = tmp_path / f"g{next(numbers)}.{extension}"
        file.write_text(HEAD * (extension in ("ttl", "trig")) + text, encoding="utf-8")
        return file

    return written


@pytest.fixture
def graph_of(write):
    """graph_of(turtle, …) opens each text as a file; several make a union."""

    def opened(*texts, extension="ttl", **options):
        return recap.open_graph([write(text, extension) for text in texts], **options)

    return opened
