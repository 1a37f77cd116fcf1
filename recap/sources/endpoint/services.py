"""The name search services that DBpedia and Wikibase run beside their endpoints."""

import http.client
import json
from typing import Any
from urllib.parse import urlencode

from recap.config import Profile
from recap.model.answer import Cause
from recap.run import Run
from recap.sources.endpoint.transport import AbandonedError, Transport
from recap.sources.sparql import is_iri

_MOST_HITS = 50
_PATIENCE = 10.0


def ask_service(
    transport: Transport, profile: Profile, text: str, lang: str, limit: int, run: Run
) -> list[str]:
    """The service's hits in its own order. A failure is a gap on `run`."""
    limit = min(limit, _MOST_HITS)
    if profile.search == "wikibase":
        parameters = {"action": "wbsearchentities", "search": text, "type": "item"}
        parameters |= {"language": lang, "uselang": lang, "limit": str(limit), "format": "json"}
    else:
        parameters = {"query": text, "maxResults": str(limit), "format": "JSON"}
    url = profile.search_url + ("&" if "?" in profile.search_url else "?") + urlencode(parameters)
    try:
        response = transport.get(url, _PATIENCE, run)
        if response.status == 200:
            return _hits(profile.search, json.loads(response.body))
        problem = f"answered with HTTP {response.status}"
    except AbandonedError:
        run.should_stop()
        return []
    except (OSError, http.client.HTTPException):
        problem = "cannot be reached"
    except (ValueError, LookupError, TypeError):
        problem = "sent something other than search results"
    run.gap(Cause.FAILURE, f"The search service {profile.search_url} {problem}.")
    return []


def _hits(service: str, answer: Any) -> list[str]:
    if service == "wikibase":
        iris = [hit["concepturi"] for hit in answer["search"]]
    else:
        iris = [iri for hit in answer["docs"] for iri in hit["resource"]]
    return [iri for iri in iris if is_iri(iri)]
