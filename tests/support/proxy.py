"""An HTTP front for a real endpoint, which a test can make misbehave."""

import json
import threading
import urllib.error
import urllib.request
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlencode, urlsplit

JSON = {"Content-Type": "application/sparql-results+json"}


@dataclass
class Request:
    number: int
    method: str
    path: str
    headers: dict
    parameters: dict
    upstream: str
    body: str = ""

    @property
    def query(self):
        return self.parameters.get("query", [""])[0]

    def result(self):
        """What the real endpoint answers, parsed."""
        body = urlencode({"query": self.query}).encode()
        asked = urllib.request.Request(self.upstream, body, {"Accept": JSON["Content-Type"]})
        with urllib.request.urlopen(asked) as response:
            return json.load(response)

    def forwarded(self, most_rows=None):
        try:
            result = self.result()
        except urllib.error.HTTPError as error:
            return error.code, {}, error.read()
        result["results"]["bindings"] = result["results"]["bindings"][:most_rows]
        return 200, JSON, json.dumps(result).encode()


class _Server(ThreadingHTTPServer):
    request_queue_size = 64  # With the default of 5, a burst of connections waits a second.


class Proxy:
    """`answer(request)` gives (status, headers, body); by default the real answer.

    With `tls`, an `ssl.SSLContext`, it speaks HTTPS.
    """

    def __init__(self, upstream, answer=Request.forwarded, tls=None):
        self.requests = requests = []
        self.connections = connections = set()
        lock = threading.Lock()

        class Handler(BaseHTTPRequestHandler):
            protocol_version, disable_nagle_algorithm = "HTTP/1.1", True

            def do_GET(self):
                connections.add(self.client_address)
                sent = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
                parameters = parse_qs(urlsplit(self.path).query) | parse_qs(sent)
                with lock:
                    about = (self.command, self.path, dict(self.headers), parameters, upstream)
                    requests.append(request := Request(len(requests) + 1, *about, sent))
                status, headers, body = answer(request)
                self.send_response(status)
                for name, value in {"Content-Length": len(body), **headers}.items():
                    self.send_header(name, str(value))
                self.end_headers()
                self.wfile.write(body)
                self.close_connection = headers.get("Content-Length", len(body)) != len(body)

            do_POST = do_GET

            def log_message(self, *_):
                pass

        self.server = _Server(("127.0.0.1", 0), Handler)
        self.server.handle_error = lambda *_: None  # Clients hang up on purpose.
        if tls:
            self.server.socket = tls.wrap_socket(
                self.server.socket, server_side=True, do_handshake_on_connect=False
            )
        self.url = f"http{'s' if tls else ''}://127.0.0.1:{self.server.server_port}/sparql"
        threading.Thread(target=self.server.serve_forever, args=(0.01,), daemon=True).start()

    def close(self):
        self.server.shutdown()
        self.server.server_close()
