import pytest


@pytest.fixture
def write(tmp_path):
    """write("a.ttl", text or bytes) gives the path of a new file."""

    def write(name, content):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write
