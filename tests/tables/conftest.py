import pytest

import recap


@pytest.fixture
def folder(tmp_path):
    """folder(name=content, …) writes them, with a dot for the last underscore of each name."""
    home = tmp_path / "graph"
    home.mkdir()

    def folder(files=(), **more):
        more = {".".join(name.rsplit("_", 1)): content for name, content in more.items()}
        for name, content in (dict(files) | more).items():
            (home / name).parent.mkdir(exist_ok=True)
            (home / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return home

    return folder


@pytest.fixture
def table(tmp_path):
    """table(content, **options of open_graph) is the graph in one file."""

    def table(content, name="a.csv", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return recap.open_graph(tmp_path / name, cache=False, **options)

    return table
