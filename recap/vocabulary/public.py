"""How DBpedia, Wikidata and Wikipedia spell their addresses."""

import re
from urllib.parse import quote, unquote

from recap.vocabulary import PREFIXES

WIKIDATA = PREFIXES["wd"]
"""The namespace of its items and properties."""

_CLAIMS = PREFIXES["wdt"]
_WIKIPEDIA = re.compile(
    r"(?i)https?://([a-z-]+)\.(?:m\.)?wikipedia\.org/(?:wiki/|w/index\.php\?title=)([^?#]+)"
)
_DBPEDIA_PAGE = re.compile(r"(?i)https?://(?:www\.)?((?:[a-z-]+\.)?dbpedia\.org)/page/([^#]+)")
_WIKIDATA_NAME = re.compile(
    r"(?i)(?:https?://(?:www\.|m\.)?wikidata\.org/(?:wiki|entity)/"
    r"(?:Property:|Special:Entity(?:Page|Data)/)?)?([QP][1-9]\d*)(?:[?#].*)?"
)
_WIKIDATA_PROPERTY = re.compile(re.escape(WIKIDATA) + r"(P\d+)")
_WIKIDATA_ITEM = re.compile(re.escape(WIKIDATA) + r"Q\d+")
_WITHOUT_SCHEME = re.compile(r"(?i)([a-z-]+\.)*(wikipedia|wikidata|dbpedia)\.org/")


def lacks_scheme(text: str) -> bool:
    """Whether it is one of their addresses, typed without http://."""
    return _WITHOUT_SCHEME.match(text) is not None


def is_page(address: str) -> bool:
    """Whether it is the address of a web page about an entity."""
    return bool(_WIKIPEDIA.match(address) or _DBPEDIA_PAGE.match(address)) or (
        "wikidata.org/wiki/" in address
    )


def is_item(iri: str) -> bool:
    """Whether it is one of Wikidata's."""
    return _WIKIDATA_ITEM.fullmatch(iri) is not None


def is_category(iri: str) -> bool:
    return "/resource/Category:" in iri


def wikipedia_title(address: str) -> str | None:
    if not (found := _WIKIPEDIA.match(address)):
        return None
    title = found[2].partition("&")[0] if "?title=" in found[0] else found[2]
    return unquote(title).replace("_", " ")


def meant_by(text: str, *, predicate: bool) -> list[str]:
    """The IRIs that a page's address or a Wikidata number stands for, surest first."""
    if found := _WIKIDATA_NAME.fullmatch(text):
        namespaces = [_CLAIMS, WIKIDATA] if predicate else [WIKIDATA]
        return [namespace + found[1].upper() for namespace in namespaces]
    if found := _DBPEDIA_PAGE.match(text):
        return [f"http://{found[1].lower()}/resource/{found[2]}"]
    if (found := _WIKIPEDIA.match(text)) and (title := wikipedia_title(text)):
        language, end = found[1].lower(), quote(title.replace(" ", "_"))
        edition = "" if language == "en" else language + "."
        return [
            f"http://{edition}dbpedia.org/resource/{end}",
            f"https://{language}.wikipedia.org/wiki/{end}",
        ]
    return []


def stating(iri: str) -> str | None:
    """The predicate that states the facts of a Wikidata property."""
    found = _WIKIDATA_PROPERTY.fullmatch(iri)
    return _CLAIMS + found[1] if found else None


def claim_of(code: str) -> str | None:
    """The same, for a bare id such as P26."""
    return stating(WIKIDATA + code)


def usual_namespaces(*, predicate: bool) -> list[str]:
    """Where to look for a term that has no label."""
    prefixes = ("dbo", "dbp", "schema", "foaf") if predicate else ("dbr",)
    return [PREFIXES[prefix] for prefix in prefixes]
