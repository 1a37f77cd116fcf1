"""Noticing that an endpoint has changed since it was read whole."""

import secrets
import time
from copy import copy
from typing import NamedTuple

from recap.run import Run
from recap.sources.cache import Cache
from recap.sources.endpoint.client import Client
from recap.sources.endpoint.shapes.probing import Census, take_census

TRUSTED_SECONDS = 600.0
"""A copy answers every question, so it is not left unchecked for as long as one cached reply."""
_PATIENCE = 5.0


class Edition(NamedTuple):
    name: str
    census: Census
    client: Client
    """Its cached replies are those of this edition."""


def current_edition(client: Client, first: Census, cache: Cache, run: Run) -> Edition:
    """A new one begins when the counts of triples change, or the cache has lost the old one."""
    key = f"{client.identity}\nedition"
    before = cache.get(key) or b""
    name, _, checked = before.decode().partition(" ")
    # The probe's census stands for the first edition, whose name has no "+".
    name, checked = name or secrets.token_hex(), checked or str(time.time())
    edition = _counted(client, name, run) if "+" in name else Edition(name, first, client)
    if time.time() - float(checked) >= TRUSTED_SECONDS:
        checking = run.part(0.25, optional=True, most=_PATIENCE)
        fresh = _counted(client, f"+{secrets.token_hex()}", checking)
        if checking.complete and fresh.census != edition.census:
            edition = fresh
        checked = str(time.time())
    if (kept := f"{edition.name} {checked}".encode()) != before:
        cache.put(key, kept)
    return edition


def _counted(client: Client, name: str, run: Run) -> Edition:
    own = copy(client)
    own.identity = f"{client.identity}\n{name}"
    return Edition(name, take_census(own, run), own)
