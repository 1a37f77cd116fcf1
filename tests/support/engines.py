"""Real SPARQL engines that hold a test's own small files. Each starts at its first use."""

import gzip
import hashlib
import shutil
import subprocess
import zipfile
from contextlib import ExitStack
from functools import cached_property
from pathlib import Path
from urllib.parse import parse_qs, urlencode, urlsplit

import pyoxigraph

from scripts import virtuoso
from tests.support.servers import Oxigraph, Process, post, unavailable

N_QUADS = pyoxigraph.RdfFormat.N_QUADS
JAVA_SOURCES = Path(__file__).with_name("java")
DEBIAN_JARS = Path("/usr/share/java")


class Engine:
    def __init__(self, name, folder):
        self.name, self.folder = name, folder
        self._urls = {}
        self._running = ExitStack()

    def serve(self, *files):
        """The URL of an endpoint that holds just these RDF files, which may be gzipped.

        Equal contents are loaded once. Named graphs stay named, and each engine has its own idea
        of the default graph: their union on RDF4J and Virtuoso, not so on Oxigraph and Jena.
        """
        contents = [_read(Path(file)) for file in files]
        key = hashlib.sha256(repr(contents).encode()).hexdigest()[:16]
        if key not in self._urls:
            quads = [
                quad
                for text, kind in contents
                for quad in pyoxigraph.parse(text, kind, rename_blank_nodes=True)
            ]
            pyoxigraph.serialize(quads, merged := self.folder / f"{key}.nq", N_QUADS)
            self._urls[key] = self._load(merged)
        return self._urls[key]

    def close(self):
        self._running.close()


def _read(file):
    text, name = file.read_bytes(), file.name.removesuffix(".gz")
    kind = pyoxigraph.RdfFormat.from_extension(Path(name).suffix[1:])
    return (text if name == file.name else gzip.decompress(text)), kind


class OxigraphEngine(Engine):
    def _load(self, nquads):
        return self._running.enter_context(Oxigraph(nquads)).url


class JavaServer(Process):
    def __init__(self, main, class_path):
        # Tests are short, so a quick start matters more than the top speed.
        quick = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"]
        self.process = subprocess.Popen(
            ["java", *quick, "-cp", class_path, main],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )
        self.url = self.process.stdout.readline().strip()
        if not self.url:
            self.close()
            raise RuntimeError(f"{main} did not start")


class JavaEngine(Engine):
    """One JVM for all datasets, running the class `main` in tests/support/java."""

    def _load(self, nquads):
        address = self._server.url
        return address + post(f"{address}/datasets", nquads.read_bytes(), N_QUADS.media_type)

    @cached_property
    def _server(self):
        if not (shutil.which("java") and shutil.which("javac")):
            unavailable("needs a JDK, 17 or newer")
        jars = [DEBIAN_JARS / f"{name}.jar" for name in self.jars]
        if missing := [jar for jar in jars if not jar.exists()]:
            unavailable(f"needs {self.installed_by}: {missing[0]} is missing")
        class_path = ":".join(map(str, [self.folder, *jars]))
        sources = [JAVA_SOURCES / f"{name}.java" for name in ("Server", self.main)]
        compiler = ["javac", "-J-XX:TieredStopAtLevel=1", "-proc:none", "-nowarn"]
        subprocess.run([*compiler, "-cp", class_path, "-d", self.folder, *sources], check=True)
        self._complete_class_path()
        return self._running.enter_context(JavaServer(self.main, class_path))

    def _complete_class_path(self):
        pass


class Rdf4jEngine(JavaEngine):
    main = "Rdf4j"
    installed_by = "Debian's librdf4j-java, and then .ci/install-rdf4j"
    jars = (
        "/usr/local/share/java/rdf4j-memory-store",
        *("rdf4j-model", "rdf4j-model-api", "rdf4j-model-vocabulary", "rdf4j-util"),
        *("rdf4j-query", "rdf4j-queryalgebra-model"),
        *("rdf4j-queryparser-api", "rdf4j-queryparser-sparql"),
        *("rdf4j-queryresultio-api", "rdf4j-queryresultio-sparqljson"),
        *("rdf4j-rio-api", "rdf4j-rio-datatypes", "rdf4j-rio-languages"),
        *("rdf4j-rio-nquads", "rdf4j-rio-ntriples"),
        *("commons-io", "commons-lang3", "commons-text", "guava", "httpclient", "httpcore"),
        *("jackson-core", "jaxb-api", "slf4j-api", "slf4j-nop"),
    )


class JenaEngine(JavaEngine):
    main = "Jena"
    installed_by = "Debian's libapache-jena-java"
    jars = (
        *("jena-arq", "jena-base", "jena-core", "jena-iri"),
        *("commons-codec", "commons-compress", "commons-csv", "commons-io", "commons-lang3"),
        *("dexx.collection", "gson", "guava", "httpclient", "httpcore", "protobuf", "thrift"),
        *("jackson-annotations", "jackson-core", "jackson-databind", "jakarta.json-api"),
        *("jsonld-java", "titanium-json-ld", "slf4j-api", "slf4j-nop"),
    )

    def _complete_class_path(self):
        """Debian moved Jena's Xerces classes to `xerces`, but not the messages that they load."""
        with zipfile.ZipFile(DEBIAN_JARS / "jena-core.jar") as jar:
            for entry in jar.infolist():
                if entry.filename.startswith("org/apache/jena/ext/xerces/"):
                    entry.filename = entry.filename.removeprefix("org/apache/jena/ext/")
                    jar.extract(entry, self.folder)


class Virtuoso:
    """An empty Virtuoso in a new `folder`."""

    def __init__(self, folder):
        if not shutil.which("virtuoso-t"):
            unavailable("needs Debian's virtuoso-opensource-7-bin")
        self._folder = folder
        self.url = virtuoso.start(folder, [])

    def load(self, nquads, graph):
        """Triples outside any named graph go into `graph`."""
        copy = shutil.copy(nquads, self._folder / "in")
        statement = f"DB.DBA.TTLP(file_to_string_output('{copy}'), '', '{graph}', 512);"  # N-Quads.
        virtuoso.run_sql(self._folder, statement)

    def index_text(self, graph):
        rule = f"DB.DBA.RDF_OBJ_FT_RULE_ADD('{graph}', null, 'tests');"
        virtuoso.run_sql(self._folder, rule + "DB.DBA.VT_INC_INDEX_DB_DBA_RDF_OBJ();")

    def close(self):
        try:
            virtuoso.stop(self._folder)
        except (ProcessLookupError, FileNotFoundError) as error:
            raise RuntimeError("Virtuoso is gone: one of the queries crashed it") from error


class VirtuosoEngine(Engine):
    """Datasets are graphs of one server. One with named graphs costs a server of its own."""

    def _load(self, nquads):
        graph = f"http://example.org/datasets/{nquads.stem}"
        quads = pyoxigraph.parse(path=nquads)
        alone = any(quad.graph_name != pyoxigraph.DefaultGraph() for quad in quads)
        server = self._start(nquads.stem) if alone else self._common
        server.load(nquads, graph)
        return server.url if alone else f"{server.url}?{urlencode({'default-graph-uri': graph})}"

    def index_text(self, url):
        self._common.index_text(parse_qs(urlsplit(url).query)["default-graph-uri"][0])

    @cached_property
    def _common(self):
        return self._start("common")

    def _start(self, name):
        server = Virtuoso(self.folder / name)
        self._running.callback(server.close)
        return server


ENGINES = {
    "oxigraph": OxigraphEngine,
    "rdf4j": Rdf4jEngine,
    "jena": JenaEngine,
    "virtuoso": VirtuosoEngine,
}
