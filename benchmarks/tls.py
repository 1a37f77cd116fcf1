"""HTTPS in front of a plain local server, with a distant server's wait for each new connection."""

import asyncio
import multiprocessing
import ssl
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit

import trustme

from tests.support.servers import free_port


@contextmanager
def secured(url, round_trip):
    """Gives (the https URL, the file of its authority). TCP and TLS 1.3 take a round trip each."""
    port, authority = free_port(), trustme.CA()
    with tempfile.TemporaryDirectory() as folder:
        trusted, own = Path(folder, "authority.pem"), Path(folder, "server.pem")
        authority.cert_pem.write_to_path(trusted)
        authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(own)
        ready = multiprocessing.Event()
        arguments = (port, urlsplit(url).port, own, 2 * round_trip, ready)
        front = multiprocessing.Process(target=_serve, args=arguments, daemon=True)
        front.start()
        ready.wait(30)
        try:
            yield f"https://127.0.0.1:{port}{urlsplit(url).path}", str(trusted)
        finally:
            front.kill()


def _serve(port, upstream, certificate, delay, ready):
    async def pipe(reader, writer):
        with suppress(OSError):
            while data := await reader.read(1 << 16):
                writer.write(data)
                await writer.drain()
        writer.close()

    async def connect(reader, writer):
        await asyncio.sleep(delay)
        answers, questions = await asyncio.open_connection("127.0.0.1", upstream)
        await asyncio.gather(pipe(reader, questions), pipe(answers, writer))

    async def main():
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(certificate)
        server = await asyncio.start_server(connect, "127.0.0.1", port, ssl=context)
        ready.set()
        await server.serve_forever()

    asyncio.run(main())
