"""The one seam to the network: connections that stay open, redirects, and who sees the login."""

import ssl
import threading
import weakref
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache
from http.cookiejar import CookieJar, DefaultCookiePolicy
from importlib.metadata import PackageNotFoundError, version
from urllib.parse import parse_qsl, quote, urlencode, urljoin, urlsplit

import httpx
from SPARQLWrapper import GET, JSON, POST, SPARQLWrapper

from recap.run import Run
from recap.sources.endpoint.engines import DEFAULT_GRAPH, NAMED_GRAPH, UNION_GRAPH, Dataset
from recap.sources.endpoint.exchange import Exchange, Response
from recap.sources.endpoint.logins import Access, trusting

_LONGEST_GET = 1_800
_MOST_REDIRECTS = 5
_REDIRECTS = (301, 302, 303, 307, 308)
_IDLE_SECONDS = 60.0
_CONNECT_SECONDS = 15.0


class RedirectError(Exception):
    """A redirect that cannot be followed."""


class Transport:
    """Sends queries to one endpoint. Network faults are raised as httpx's or as `TimeoutError`.

    `longest_wait` is how long a connection waits for an answer that nobody wants any more.
    """

    def __init__(
        self,
        url: str,
        access: Access,
        contact: str,
        longest_wait: float,
    ) -> None:
        self.url = url
        self.anonymous = not (contact or access.identity)
        self._target = url
        self._access = access
        self._agent = _user_agent(contact)
        self._timeout = httpx.Timeout(longest_wait, connect=_CONNECT_SECONDS)
        self._pools: dict[tuple[bool, bool], httpx.Client] = {}
        self._lock = threading.Lock()
        weakref.finalize(self, _close_all, self._pools)

    def query(
        self,
        text: str,
        too_long: Callable[[float], bool],
        run: Run,
        *,
        dataset: Dataset,
        parameters: Mapping[str, str],
        headers: Mapping[str, str],
        on_end: Callable[[float, int], None],
    ) -> Response:
        """`on_end` is called once when the server is done, which may be after this returns."""

        def send(url: str) -> httpx.Response:
            call = self._call(url, text, dataset, parameters, headers)
            return self._send(call.as_request(), own=_same_server(self.url, url))

        response = Exchange(lambda: self._follow(send), on_end).perform(too_long, run)
        if b'"bindings"' in response.body and response.status < 300:
            return response
        return replace(response, body=self._access.hidden_in(response.body))

    def get(self, url: str, patience: float, run: Run) -> Response:
        """A plain GET without the login, for a profile's search service."""

        def send() -> httpx.Response:
            headers = {"User-Agent": self._agent, "Accept": "application/json"}
            return self._send(httpx.Request("GET", url, headers=headers), own=False, follow=True)

        return Exchange(send).perform(lambda silence: silence > patience, run)

    def close(self) -> None:
        with self._lock:
            _close_all(self._pools)

    def _follow(self, send: Callable[[str], httpx.Response]) -> httpx.Response:
        """httpx would turn a redirected POST into a GET, and pass custom headers to any host."""
        url, permanent = self._target, True
        for _ in range(_MOST_REDIRECTS + 1):
            response = send(url)
            if response.status_code not in _REDIRECTS:
                return response
            response.close()
            url = _redirected(url, response.headers.get("Location", ""))
            permanent = permanent and response.status_code in (301, 308)
            if permanent:
                self._target = url
        self._target = self.url
        raise RedirectError("redirects in a circle")

    def _call(
        self,
        url: str,
        text: str,
        dataset: Dataset,
        parameters: Mapping[str, str],
        headers: Mapping[str, str],
    ) -> "_Call":
        parts = urlsplit(url)
        address = parts._replace(query="", fragment="").geturl()
        call = _Call(address, returnFormat=JSON, agent=self._agent)
        own = parse_qsl(parts.query, keep_blank_values=True)
        more = [pair for pair in parameters.items() if pair[0] not in dict(own)]
        for name, value in (*own, *more, *dataset):
            call.addParameter(name, value)
        for name, value in {"Accept": "application/sparql-results+json", **headers}.items():
            call.addCustomHttpHeader(name, value)
        call.setQuery(text)
        short = len(text) < _LONGEST_GET  # Encoding a long query only to measure it takes time.
        fits = short and len(urlencode([("query", text), *dataset])) < _LONGEST_GET
        call.setMethod(GET if fits else POST)
        return call

    def _send(self, request: httpx.Request, *, own: bool, follow: bool = False) -> httpx.Response:
        """Only a request to the endpoint's `own` server carries anything of the login."""
        request.headers["Accept-Encoding"] = "gzip"
        request.headers.update(self._access.headers if own else {})
        request.extensions["timeout"] = self._timeout.as_dict()
        pool = self._pool(own, secure=follow or request.url.scheme == "https")
        auth = self._access.auth if own else None
        return pool.send(request, stream=True, auth=auth, follow_redirects=follow)

    def _pool(self, own: bool, *, secure: bool) -> httpx.Client:
        with self._lock:
            if (own, secure) not in self._pools:
                self._pools[own, secure] = httpx.Client(
                    verify=self._tls(own) if secure else ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT),
                    limits=httpx.Limits(max_connections=None, keepalive_expiry=_IDLE_SECONDS),
                    cookies=CookieJar(DefaultCookiePolicy(allowed_domains=[])),
                )
            return self._pools[own, secure]

    def _tls(self, own: bool) -> ssl.SSLContext:
        """Made only when needed: reading the system's authorities takes a while."""
        return (own and self._access.certified) or trusting(self._access.ca_bundle)


class _Call(SPARQLWrapper):
    """SPARQLWrapper describes each query's call, and httpx sends it.

    Its own sending opens a connection for each query, drops a POST's query on a redirect, and
    passes the login on to any host.
    """

    def as_request(self) -> httpx.Request:
        form = urlencode({"query": self.queryString, **self.parameters}, True, quote_via=quote)
        headers = {"User-Agent": self.agent, **self.customHttpHeaders}
        if self.method == GET:
            return httpx.Request(GET, f"{self.endpoint}?{form}", headers=headers)
        headers["Content-Type"] = "application/x-www-form-urlencoded"
        return httpx.Request(POST, self.endpoint, headers=headers, content=form)


def _close_all(pools: dict[tuple[bool, bool], httpx.Client]) -> None:
    while pools:
        pools.popitem()[1].close()


def _redirected(url: str, location: str) -> str:
    try:
        parts = urlsplit(urljoin(url, location))
    except ValueError:
        raise RedirectError("redirects to a malformed address") from None
    if not location or parts.scheme not in ("http", "https"):
        raise RedirectError("redirects to something that is not a web address")
    # The new address may repeat what we sent; we add that again ourselves.
    ours = {"query", "timeout", DEFAULT_GRAPH, NAMED_GRAPH, UNION_GRAPH}
    kept = [(name, value) for name, value in parse_qsl(parts.query) if name not in ours]
    kept += [pair for pair in parse_qsl(urlsplit(url).query, True) if pair[0] in ours]
    return parts._replace(query=urlencode(kept)).geturl()


def _same_server(configured: str, url: str) -> bool:
    old, new = urlsplit(configured), urlsplit(url)
    upgraded = (old.scheme, new.scheme) == ("http", "https")
    return old.netloc.lower() == new.netloc.lower() and (old.scheme == new.scheme or upgraded)


@cache
def _user_agent(contact: str) -> str:
    try:
        release = version("recap-kg")
    except PackageNotFoundError:
        release = "0"
    about = "; ".join(filter(None, ["knowledge graph relatedness tool", " ".join(contact.split())]))
    return f"RECAP/{release} ({about}) SPARQLWrapper".encode("ascii", "replace").decode()
