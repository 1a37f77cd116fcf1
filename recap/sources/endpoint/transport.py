"""One HTTP exchange that can be abandoned at any moment."""

import base64
import http.client
import socket
import ssl
import threading
import urllib.error
import urllib.request
import zlib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from email.message import Message
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from typing import Any
from urllib.parse import parse_qsl, urlencode, urljoin, urlsplit

from SPARQLWrapper import GET, JSON, POST, SPARQLWrapper

from recap.run import Run

_LONGEST_GET = 1_800
_MOST_REDIRECTS = 5
_LARGEST_BODY = 400_000_000
_POLL_SECONDS = 0.05


@dataclass(frozen=True)
class Login:
    kind: str
    user: str
    secret: str = field(repr=False)

    def hidden_in(self, text: bytes) -> bytes:
        """Error pages sometimes repeat the request, and we quote error pages."""
        basic = base64.b64encode(f"{self.user}:{self.secret}".encode())
        return text.replace(basic, b"...").replace(self.secret.encode(), b"...")


@dataclass(frozen=True)
class Response:
    """`broken` is set when the connection failed while the body was arriving."""

    status: int
    headers: Message
    body: bytes
    broken: bool = False


class AbandonedError(Exception):
    """The question was cancelled or ran out of time during the exchange."""


class RedirectError(Exception):
    """A redirect that cannot be followed."""


class Transport:
    """Sends queries to one endpoint. Network faults are raised as `OSError` or `HTTPException`."""

    def __init__(self, url: str, default_graph: str, login: Login | None, contact: str) -> None:
        self.url = url
        self._target = url
        self._default_graph = default_graph
        self._login = login
        self._agent = _user_agent(contact)

    def query(self, text: str, patience: float, run: Run) -> Response:
        """Ask, following redirects with the query intact. `patience` bounds each silence."""
        url, permanent = self._target, True
        for _ in range(_MOST_REDIRECTS + 1):
            response = self._ask(url, text, patience, run)
            if response.status not in (301, 302, 303, 307, 308):
                if self._login and b'"bindings"' not in response.body:
                    return replace(response, body=self._login.hidden_in(response.body))
                return response
            url = _redirected(url, response.headers.get("Location", ""))
            permanent = permanent and response.status in (301, 308)
            if permanent:
                self._target = url
        self._target = self.url
        raise RedirectError("redirects in a circle")

    def get(self, url: str, patience: float, run: Run) -> Response:
        """A plain GET without the login, for a profile's search service."""
        request = urllib.request.Request(url, headers={"User-Agent": self._agent})
        request.add_header("Accept", "application/json")
        exchange = _Exchange(patience)
        exchange.opener.add_handler(urllib.request.HTTPRedirectHandler())
        return exchange.perform(lambda: exchange.open(request), run)

    def _ask(self, url: str, text: str, patience: float, run: Run) -> Response:
        exchange = _Exchange(patience)
        parts = urlsplit(url)
        address = parts._replace(query="", fragment="").geturl()
        wrapper = _Wrapper(address, self._agent, exchange)
        for name, value in parse_qsl(parts.query):
            wrapper.addParameter(name, value)
        if self._default_graph:
            wrapper.addParameter("default-graph-uri", self._default_graph)
        wrapper.setQuery(text)
        wrapper.setMethod(GET if len(urlencode({"query": text})) < _LONGEST_GET else POST)
        if self._login and _same_server(self.url, url):
            _log_in(self._login, wrapper, exchange, address)
        return exchange.perform(lambda: wrapper.query().response, run)


class _Exchange:
    """Runs in a thread of its own, because urllib offers no way to interrupt a read."""

    def __init__(self, patience: float) -> None:
        self._patience = patience
        self._sockets: list[socket.socket] = []
        self._outcome: Response | BaseException | None = None
        self.opener = urllib.request.OpenerDirector()
        for handler in (
            urllib.request.ProxyHandler(),
            _Handler(self._sockets),
            urllib.request.HTTPErrorProcessor(),
            urllib.request.HTTPDefaultErrorHandler(),
            urllib.request.UnknownHandler(),
        ):
            self.opener.add_handler(handler)

    def open(self, request: urllib.request.Request) -> Any:
        request.add_header("Accept-Encoding", "gzip")
        try:
            return self.opener.open(request, timeout=self._patience)
        except urllib.error.HTTPError as refusal:
            return refusal

    def perform(self, send: Callable[[], Any], run: Run) -> Response:
        def work() -> None:
            try:
                self._outcome = _read(send())
            except Exception as error:
                self._outcome = error

        run.count(requests=1)
        worker = threading.Thread(target=work, name="recap-request", daemon=True)
        worker.start()
        try:
            while worker.is_alive():
                if run.cancelled or not run.seconds_left:
                    raise AbandonedError
                worker.join(_POLL_SECONDS)
        except BaseException:
            for open_socket in self._sockets:
                with suppress(OSError):
                    open_socket.shutdown(socket.SHUT_RDWR)
            raise
        if isinstance(self._outcome, Response):
            run.count(size=len(self._outcome.body))
            return self._outcome
        raise self._outcome or AbandonedError


class _Handler(urllib.request.AbstractHTTPHandler):
    """HTTP and HTTPS, keeping hold of the sockets so that they can be shut."""

    def __init__(self, sockets: list[socket.socket]) -> None:
        super().__init__()
        self._sockets = sockets

    def http_open(self, request: urllib.request.Request) -> http.client.HTTPResponse:
        return self.do_open(self._watched(http.client.HTTPConnection), request)

    def https_open(self, request: urllib.request.Request) -> http.client.HTTPResponse:
        return self.do_open(self._watched(http.client.HTTPSConnection), request, context=_tls())

    http_request = https_request = urllib.request.AbstractHTTPHandler.do_request_

    def _watched(self, kind: Any) -> Any:
        sockets = self._sockets

        class Watched(kind):  # type: ignore[misc]
            def connect(self) -> None:
                super().connect()
                sockets.append(self.sock)

        return Watched


class _Wrapper(SPARQLWrapper):
    """SPARQLWrapper builds the request; our opener sends it.

    Its own sending uses urllib's process-wide opener, which drops a POST's query on a redirect,
    passes the login on to any host, and cannot be cancelled.
    """

    def __init__(self, address: str, agent: str, exchange: _Exchange) -> None:
        super().__init__(address, returnFormat=JSON, agent=agent)
        self._exchange = exchange
        self.setOnlyConneg(True)
        self.addCustomHttpHeader("Accept", "application/sparql-results+json")

    def isSparqlUpdateRequest(self) -> bool:
        return False  # It guesses from the text, and RECAP never writes.

    def _query(self) -> tuple[http.client.HTTPResponse, str]:
        return self._exchange.open(self._createRequest()), self.returnFormat


def _log_in(login: Login, wrapper: _Wrapper, exchange: _Exchange, address: str) -> None:
    if login.kind == "bearer":
        wrapper.addCustomHttpHeader("Authorization", f"Bearer {login.secret}")
    elif login.kind == "basic":
        wrapper.setCredentials(login.user, login.secret)
    else:
        passwords = urllib.request.HTTPPasswordMgrWithDefaultRealm()
        passwords.add_password(None, address, login.user, login.secret)
        exchange.opener.add_handler(urllib.request.HTTPDigestAuthHandler(passwords))


def _read(stream: Any) -> Response:
    pieces, size, broken = [], 0, False
    with stream:
        try:
            while stream.fp is not None and (piece := stream.read1(1 << 20)):
                pieces.append(piece)
                size += len(piece)
                if size > _LARGEST_BODY:
                    broken = True
                    break
        except (OSError, http.client.HTTPException):
            broken = True
        except AttributeError:  # urllib makes up some refusals, and those have no body.
            pass
    headers: Message = stream.headers or Message()
    body = b"".join(pieces)
    if headers.get("Content-Encoding", "").lower() == "gzip":
        try:
            body = zlib.decompressobj(wbits=31).decompress(body, _LARGEST_BODY)
        except zlib.error:
            body, broken = b"", True
    return Response(stream.status, headers, body, broken)


def _redirected(url: str, location: str) -> str:
    try:
        parts = urlsplit(urljoin(url, location))
    except ValueError:
        raise RedirectError("redirects to a malformed address") from None
    if not location or parts.scheme not in ("http", "https"):
        raise RedirectError("redirects to something that is not a web address")
    # The new address may repeat what we sent; we add that again ourselves.
    ours = {"query", "default-graph-uri"}
    kept = [(name, value) for name, value in parse_qsl(parts.query) if name not in ours]
    kept += [pair for pair in parse_qsl(urlsplit(url).query) if pair[0] == "default-graph-uri"]
    return parts._replace(query=urlencode(kept)).geturl()


def _same_server(configured: str, url: str) -> bool:
    old, new = urlsplit(configured), urlsplit(url)
    upgraded = (old.scheme, new.scheme) == ("http", "https")
    return old.netloc.lower() == new.netloc.lower() and (old.scheme == new.scheme or upgraded)


@cache
def _tls() -> ssl.SSLContext:
    return ssl.create_default_context()


@cache
def _user_agent(contact: str) -> str:
    try:
        release = version("recap-kg")
    except PackageNotFoundError:
        release = "0"
    about = "; ".join(filter(None, ["knowledge graph relatedness tool", " ".join(contact.split())]))
    return f"RECAP/{release} ({about}) SPARQLWrapper".encode("ascii", "replace").decode()
