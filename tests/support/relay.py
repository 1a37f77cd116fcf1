"""Makes a local endpoint seem distant or faulty: `python -m tests.support.relay URL --delay 0.1`.

It prints its own URL. `/stats` gives the requests, bytes and peak of requests at once since the
last time that it was read.
"""

import argparse
import json
import threading
import time
from collections import Counter
from http.client import HTTPConnection
from urllib.parse import urlsplit

from tests.support.proxy import Proxy

MAINTENANCE = {"Content-Type": "text/html"}, b"<html><body><h1>Under maintenance</h1></body></html>"


def passed_on(request):
    """The real endpoint's reply."""
    upstream, query = urlsplit(request.upstream), urlsplit(request.path).query
    target = f"{upstream.path}?{'&'.join(filter(None, [upstream.query, query]))}".rstrip("?")
    asked = {k: v for k, v in request.headers.items() if k.lower() in ("accept", "content-type")}
    connection = HTTPConnection(upstream.netloc)
    try:
        connection.request(request.method, target, request.body.encode() or None, asked)
        reply = connection.getresponse()
        told = {k: v for k, v in reply.getheaders() if k.lower().startswith(("content-type", "x-"))}
        return reply.status, told, reply.read()
    finally:
        connection.close()


def broken_off(request):
    """As Blazegraph times out: status 200, and a Java exception in the middle of the results."""
    status, headers, body = passed_on(request)
    trace = b"\nSPARQL-QUERY: queryStr=SELECT\njava.util.concurrent.TimeoutException\n"
    return status, headers, body[: len(body) // 2] + trace


def half_the_rows(request):
    """As Virtuoso times out: only a header tells that rows are missing."""
    status, headers, body = passed_on(request)
    if status != 200:
        return status, headers, body
    if "json" in {name.lower(): value for name, value in headers.items()}["content-type"]:
        result = json.loads(body)
        if "results" in result:
            rows = result["results"]["bindings"]
            result["results"]["bindings"] = rows[: len(rows) // 2]
        body = json.dumps(result).encode()
    else:
        heading, *rows = body.splitlines(keepends=True)
        body = b"".join([heading, *rows[: len(rows) // 2]])
    return status, headers | {"X-SQL-State": "S1TAT"}, body


def hung_up(_):
    raise ConnectionAbortedError


FAULTS = {
    "429": lambda _: (429, {"Retry-After": "1"}, b"Too many requests"),
    "503": lambda _: (503, *MAINTENANCE),
    "html": lambda _: (200, *MAINTENANCE),
    "cut": broken_off,
    "partial": half_the_rows,
    "drop": hung_up,
    "hang": lambda _: threading.Event().wait(),
}


class Distance:
    def __init__(self, delay, fault, every):
        self._delay, self._fault, self._every = delay, fault, every
        self._lock, self._seen, self._running = threading.Lock(), Counter(), 0

    def __call__(self, request):
        if request.path == "/stats":
            return 200, {}, self._report()
        with self._lock:
            self._running += 1
            self._seen["requests"] += 1
            self._seen["peak"] = max(self._seen["peak"], self._running)
            faulty = self._fault and self._seen["requests"] % self._every == 0
        body = b""
        try:
            time.sleep(self._delay)
            status, headers, body = (FAULTS[self._fault] if faulty else passed_on)(request)
            return status, headers, body
        finally:
            with self._lock:
                self._running -= 1
                self._seen["bytes"] += len(body)

    def _report(self):
        with self._lock:
            seen, self._seen = self._seen, Counter()
        return json.dumps({name: seen[name] for name in ("requests", "bytes", "peak")}).encode()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("upstream", help="an endpoint on this machine")
    parser.add_argument("--delay", type=float, default=0, help="seconds before each reply")
    parser.add_argument("--fault", choices=FAULTS)
    parser.add_argument("--every", type=int, default=1, metavar="N", help="fail one request in N")
    options = parser.parse_args()
    if urlsplit(options.upstream).hostname not in ("localhost", "127.0.0.1"):
        parser.error("tests and benchmarks must not load another machine's endpoint")
    front = Proxy(options.upstream, Distance(options.delay, options.fault, options.every))
    print(front.url, flush=True)
    threading.Event().wait()


if __name__ == "__main__":
    main()
