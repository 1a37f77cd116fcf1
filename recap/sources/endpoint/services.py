"""The name search services that DBpedia and Wikibase run beside their endpoints."""

import json
from typing import Any
from urllib.parse import urlencode

import httpx

from recap.config import Profile
from recap.run import Run
from recap.sources.endpoint.exchange import AbandonedError, sleep
from recap.sources.endpoint.load import load_on
from recap.sources.endpoint.replies import CONTACT_REMEDY, retry_after
from recap.sources.endpoint.transport import Transport
from recap.sources.sparql import is_iri

_MOST_HITS = 50
_PATIENCE = 10.0
_ATTEMPTS = 3


class ServiceError(Exception):
    """The text is a sentence about the service, without its full stop."""


class SearchService:
    def __init__(self, transport: Transport, profile: Profile) -> None:
        self._transport, self._profile = transport, profile
        self._load = load_on(profile.search_url, 1, 60.0)

    def hits(self, text: str, lang: str, limit: int, run: Run) -> list[str]:
        """In the service's own order. Raises `ServiceError` when retries did not help."""
        url, problem = self._address(text, lang, min(limit, _MOST_HITS)), "asked for a pause"
        for attempt in range(_ATTEMPTS):
            if self._load.pause >= run.seconds_left:
                break
            sleep(max(self._load.pause, 0.2 * attempt), run)
            try:
                response = self._transport.get(url, _PATIENCE, run)
                if response.status == 200:
                    return _hits(self._profile.search, json.loads(response.body))
            except AbandonedError:
                problem = "did not answer in time"
                break
            except (OSError, httpx.HTTPError, httpx.InvalidURL):
                problem = "cannot be reached"
                continue
            except (ValueError, LookupError, TypeError, AttributeError):
                problem = "sent something other than search results"
                continue
            problem = f"answered with HTTP {response.status}"
            if response.status in (403, 429) and self._transport.anonymous:
                problem += f". {CONTACT_REMEDY}"
            if response.status < 500 and response.status != 429:
                break
            usual = (self._profile.pause_after_429 or 2.0) if response.status == 429 else 0.0
            self._load.keep_quiet(usual if (asked := retry_after(response)) is None else asked)
        raise ServiceError(f"The search service {self._profile.search_url} {problem}")

    def _address(self, text: str, lang: str, limit: int) -> str:
        if self._profile.search == "wikibase":
            parameters = {"action": "wbsearchentities", "search": text, "type": "item"}
            parameters |= {"language": lang, "uselang": lang, "limit": str(limit), "format": "json"}
        else:
            parameters = {"query": text, "maxResults": str(limit), "format": "JSON"}
        url = self._profile.search_url
        return url + ("&" if "?" in url else "?") + urlencode(parameters)


def _hits(service: str, answer: Any) -> list[str]:
    if service == "wikibase":
        iris = [hit["concepturi"] for hit in answer["search"]]
    else:  # Lookup's older releases call it "resource".
        named = [hit.get("resource") or hit["id"] for hit in answer["docs"]]
        iris = [iri for value in named for iri in (value if isinstance(value, list) else [value])]
    return [iri for iri in iris if is_iri(iri)]
