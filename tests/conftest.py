import os
from pathlib import Path

import pyoxigraph
import pytest

from tests.support.engines import ENGINES
from tests.support.proxy import Proxy
from tests.support.servers import Oxigraph, Relay, shared_file, unavailable, virtuoso_url

ROOT = Path(__file__).resolve().parent.parent
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

try:
    import PySide6.QtWidgets  # noqa: F401
except ImportError as error:
    QT_PROBLEM = f"Qt cannot load here: {error}"
else:
    QT_PROBLEM = ""
    pytest_plugins = ["pytestqt.plugin"]


def pytest_ignore_collect(collection_path):
    """Window tests import Qt. Those that use `qt` skip in their place, with the reason."""
    return True if QT_PROBLEM and collection_path == ROOT / "tests" / "gui" else None


@pytest.fixture
def qt():
    """For tests outside tests/gui that need Qt, such as PNG export."""
    if QT_PROBLEM:
        unavailable(f"{QT_PROBLEM}. The window's tests are left out too")


@pytest.fixture(autouse=True)
def private_folders(tmp_path, monkeypatch):
    """No test reads or writes the user's own cache or settings."""
    monkeypatch.setenv("RECAP_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "config"))
    (tmp_path / "empty.toml").touch()
    monkeypatch.setenv("RECAP_CONFIG", str(tmp_path / "empty.toml"))
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    monkeypatch.setenv("PYTHON_KEYRING_BACKEND", "keyring.backends.fail.Keyring")


@pytest.fixture
def keyring():
    """A keyring in memory, since no desktop runs here to offer a real one."""
    import keyring.backend

    class InMemory(keyring.backend.KeyringBackend, dict):
        priority = 0

        def get_password(self, service, username):
            return self.get((service, username))

        def set_password(self, service, username, password):
            self[service, username] = password

    before = keyring.get_keyring()
    keyring.set_keyring(InMemory())
    yield keyring
    keyring.set_keyring(before)


@pytest.fixture(scope="session")
def demo_file():
    return ROOT / "recap" / "data" / "demo.ttl"


@pytest.fixture(scope="session")
def plain_demo_file(demo_file, tmp_path_factory):
    """Without the statements that date its facts, for which an endpoint would be read whole."""
    triples = pyoxigraph.parse(path=demo_file)
    file = tmp_path_factory.mktemp("plain") / "demo.ttl"
    named = (t for t in triples if isinstance(t.subject, pyoxigraph.NamedNode))
    pyoxigraph.serialize(named, file)
    return file


@pytest.fixture(scope="session")
def demo_endpoint(plain_demo_file):
    """The URL of a real SPARQL server that holds the demo graph, with no dates."""
    with Oxigraph(plain_demo_file) as server:
        yield server.url


@pytest.fixture
def large(monkeypatch):
    """No endpoint counts as small enough to be read whole."""
    monkeypatch.setattr("recap.sources.endpoint.shapes.probing.SMALL", 0)


@pytest.fixture
def serve():
    """serve(file, …) starts a real SPARQL server on these files and gives its URL."""
    servers = []

    def start(*files):
        servers.append(Oxigraph(*files))
        return servers[-1].url

    yield start
    for server in servers:
        server.close()


@pytest.fixture(scope="session")
def engines(tmp_path_factory):
    """engines["virtuoso"].serve(file, …) gives the URL of that engine holding these files."""
    found = {name: kind(name, tmp_path_factory.mktemp(name)) for name, kind in ENGINES.items()}
    yield found
    for one in found.values():
        one.close()


@pytest.fixture(params=ENGINES)
def engine(request, engines):
    """Runs a test once on each engine, which has a `name` and `serve(file, …)`."""
    return engines[request.param]


@pytest.fixture
def relay():
    """relay(url, "--fault", "429") puts a relay in front of an endpoint."""
    relays = []

    def start(upstream, *options):
        relays.append(Relay(upstream, *options))
        return relays[-1]

    yield start
    for started in relays:
        started.close()


@pytest.fixture
def proxy():
    """proxy(url, answer) puts a front before an endpoint that answers as the test says."""
    proxies = []

    def start(*arguments):
        proxies.append(Proxy(*arguments))
        return proxies[-1]

    yield start
    for started in proxies:
        started.close()


@pytest.fixture(scope="session")
def virtuoso():
    """The URL of Virtuoso holding dbpedia.nt.gz and its ontology."""
    return virtuoso_url()


@pytest.fixture(scope="session")
def dbpedia_file():
    return shared_file("data/dbpedia.nt.gz")


@pytest.fixture(scope="session")
def dbpedia(dbpedia_file, tmp_path_factory):
    """dbpedia.nt.gz, opened once for all tests."""
    import recap

    folder = tmp_path_factory.mktemp("dbpedia")
    (folder / "empty.toml").touch()
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("RECAP_CACHE_DIR", str(folder))
        graph = recap.open_graph(dbpedia_file, config=folder / "empty.toml")
    with graph:
        yield graph


@pytest.fixture(scope="session")
def pairs():
    """(source, target, {k: number of paths}) for each row of pairs.tsv."""
    lines = shared_file("data/pairs.tsv").read_text(encoding="utf-8").splitlines()[1:]
    rows = [line.split("\t") for line in lines]
    return [(a, b, dict(enumerate(map(int, counts), 1))) for a, b, *counts in rows]
