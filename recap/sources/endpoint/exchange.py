"""One HTTP exchange, which its caller may stop waiting for at any moment."""

import threading
import time
import zlib
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass

import httpx

from recap.run import Run

POLL_SECONDS = 0.05
_LARGEST_BODY = 400_000_000


@dataclass(frozen=True)
class Response:
    """`broken` is set when the connection failed or fell silent while the body was arriving."""

    status: int
    headers: httpx.Headers
    body: bytes
    broken: bool = False


class AbandonedError(Exception):
    """The question was cancelled or ran out of time during the exchange."""


class Exchange:
    """Runs `send` in a thread of its own.

    A server goes on with a query after its client has left. So the thread stays until the server
    answers, wanted or not, and only then calls `on_end` with the seconds and the status.
    """

    def __init__(
        self,
        send: Callable[[], httpx.Response],
        on_end: Callable[[float, int], None] = lambda *_: None,
    ) -> None:
        self._send, self._on_end = send, on_end
        self._stream: httpx.Response | None = None
        self._pieces: list[bytes] = []
        self._error: Exception | None = None
        self._whole = self._unwanted = False
        self._last_heard = time.monotonic()
        self._ended = threading.Event()

    def perform(self, too_long: Callable[[float], bool], run: Run) -> Response:
        """Wait until a silence is `too_long`. Raises `TimeoutError` if nothing came at all."""
        run.count(requests=1)
        threading.Thread(target=self._work, name="recap-request", daemon=True).start()
        try:
            while not self._ended.wait(POLL_SECONDS):
                if run.cancelled or not run.seconds_left:
                    raise AbandonedError
                if too_long(time.monotonic() - self._last_heard):
                    break
        finally:
            self._unwanted = True
        if self._stream is None:
            raise self._error or TimeoutError
        response = self._response(self._stream)
        run.count(size=len(response.body))
        return response

    def _work(self) -> None:
        started = time.monotonic()
        try:
            with closing(self._send()) as stream:
                self._stream = stream
                self._whole = self._read(stream)
        except Exception as error:
            self._error = error
        finally:
            status = self._stream.status_code if self._stream else 0
            self._on_end(time.monotonic() - started, status)
            self._ended.set()

    def _read(self, stream: httpx.Response) -> bool:
        self._last_heard = time.monotonic()
        for piece in stream.iter_raw():
            if self._unwanted or stream.num_bytes_downloaded > _LARGEST_BODY:
                return False
            self._pieces.append(piece)
            self._last_heard = time.monotonic()
        return True

    def _response(self, stream: httpx.Response) -> Response:
        broken, body = not self._whole, b"".join(self._pieces)
        # Unpacked here, since httpx sets no bound on how large a body may become.
        if stream.headers.get("Content-Encoding", "").lower() == "gzip":
            try:
                body = zlib.decompressobj(wbits=31).decompress(body, _LARGEST_BODY)
            except zlib.error:
                body, broken = b"", True
        return Response(stream.status_code, stream.headers, body, broken)


def sleep(seconds: float, run: Run) -> None:
    """No longer than the question lasts."""
    until = time.monotonic() + min(seconds, run.seconds_left)
    while not run.cancelled and (left := until - time.monotonic()) > 0:
        time.sleep(min(left, POLL_SECONDS))
