"""Real servers on loopback, and the shared files that some tests need."""

import json
import os
import shutil
import socket
import subprocess
import sys
import sysconfig
import time
import urllib.request
from pathlib import Path

import pyoxigraph
import pytest

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
"""Real graphs that are too large for the repository. A clone may not have them."""


def unavailable(reason):
    """Skip, except in the project's CI, which must run everything."""
    if os.environ.get("RECAP_TEST_EVERYTHING"):
        pytest.fail(reason)
    pytest.skip(reason)


def shared_file(name):
    if not SHARED.exists():
        pytest.skip("needs the real graphs in ../shared")
    if not (SHARED / name).exists():
        unavailable(f"needs ../shared/{name}")
    return SHARED / name


def virtuoso_url():
    shared_file("data/dbpedia.nt.gz")
    if not os.environ.get("RECAP_TEST_VIRTUOSO"):
        unavailable("needs Virtuoso: set RECAP_TEST_VIRTUOSO to its URL, as .ci/run does")
    return os.environ["RECAP_TEST_VIRTUOSO"]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def post(url, body, media_type):
    request = urllib.request.Request(url, body, {"Content-Type": media_type})
    with urllib.request.urlopen(request) as response:
        return response.read().decode()


class Process:
    def close(self):
        self.process.kill()
        self.process.communicate()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()


class Oxigraph(Process):
    """`oxigraph serve`, in memory, holding these RDF files."""

    def __init__(self, *files):
        program = shutil.which("oxigraph", path=sysconfig.get_path("scripts")) or "oxigraph"
        address = f"127.0.0.1:{free_port()}"
        self.process = subprocess.Popen(
            [program, "serve", "--bind", address], stderr=subprocess.DEVNULL
        )
        self.url = f"http://{address}/query"
        self._wait_until_listening(address)
        for file in files:
            kind = pyoxigraph.RdfFormat.from_extension(Path(file).suffix[1:])
            store = f"http://{address}/store{'' if kind.supports_datasets else '?default'}"
            post(store, Path(file).read_bytes(), kind.media_type)

    def _wait_until_listening(self, address):
        host, port = address.split(":")
        for _ in range(1000):
            try:
                return socket.create_connection((host, int(port))).close()
            except OSError:
                time.sleep(0.02)
        self.close()
        raise RuntimeError("oxigraph did not start")


class Relay(Process):
    """`tests.support.relay`, which adds delay and faults, in a process of its own."""

    def __init__(self, upstream, *options):
        command = [sys.executable, "-m", "tests.support.relay", upstream, *map(str, options)]
        self.process = subprocess.Popen(
            command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
        )
        self.url = self.process.stdout.readline().strip()

    def stats(self):
        """Requests, bytes and peak concurrency since the last call."""
        with urllib.request.urlopen(self.url.replace("/sparql", "/stats")) as response:
            return json.load(response)
