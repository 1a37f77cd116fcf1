"""The IRIs that a typed address, prefixed name or identifier may stand for."""

import re
import unicodedata
from urllib.parse import quote, unquote

from recap.sources import vocabulary as v
from recap.sources.folding import fold
from recap.sources.names.spellings import distinct, local_names, tidy
from recap.sources.prefixes import Prefixes
from recap.sources.sparql import escaped_iri, is_iri

_WIKIPEDIA = re.compile(
    r"(?i)https?://([a-z-]+)\.(?:m\.)?wikipedia\.org/(?:wiki/|w/index\.php\?title=)([^?#]+)"
)
_DBPEDIA_PAGE = re.compile(r"(?i)https?://(?:www\.)?((?:[a-z-]+\.)?dbpedia\.org)/page/([^#]+)")
_WIKIDATA = re.compile(
    r"(?i)(?:https?://(?:www\.|m\.)?wikidata\.org/(?:wiki|entity)/"
    r"(?:Property:|Special:Entity(?:Page|Data)/)?)?([QP][1-9]\d*)(?:[?#].*)?"
)
_WITHOUT_SCHEME = re.compile(r"(?i)([a-z-]+\.)*(wikipedia|wikidata|dbpedia)\.org/")
_PLAIN_IRI = re.compile(r"https?://[\w.-]+/[\w./(),:'&+-]*(#[\w.-]*)?", re.ASCII)
_LEFT_UNESCAPED = ("!$&'()*+,;=:@/", "!$()*,;:@/", "/", "")
"""By DBpedia, by Wikipedia, and by the usual libraries."""
_MOST_NAMESPACES = 6


def spelt(name: str, prefixes: Prefixes) -> str | None:
    """The address that `name` is or abbreviates, valid or not."""
    if (iri := prefixes.expand(name)) and is_iri(iri) and iri.isprintable():
        return iri
    text = tidy(name)
    prefix, colon, local = text.partition(":")
    if _WITHOUT_SCHEME.match(text):
        return "http://" + text
    return prefixes.expand(text) or prefixes.expand(prefix.lower() + colon + local)


def is_well_formed(iri: str) -> bool:
    """Whether even a strict server takes `iri` in a query."""
    if _PLAIN_IRI.fullmatch(iri):
        return True
    from pyoxigraph import NamedNode

    try:
        NamedNode(iri)
    except ValueError:
        return False
    return True


def is_page(address: str) -> bool:
    """Whether it is the address of a web page about an entity."""
    return bool(_WIKIPEDIA.match(address) or _DBPEDIA_PAGE.match(address)) or (
        "wikidata.org/wiki/" in address
    )


def wikipedia_title(address: str) -> str | None:
    if not (found := _WIKIPEDIA.match(address)):
        return None
    title = found[2].partition("&")[0] if "?title=" in found[0] else found[2]
    return unquote(title).replace("_", " ")


def readings(name: str, prefixes: Prefixes, *, predicate: bool) -> list[str]:
    """The IRIs that `name` may be, surest first. Empty for a plain name."""
    address = spelt(name, prefixes) or ""
    # A prefixed name in angle brackets is still a prefixed name.
    meant = [address, prefixes.expand(address) or ""]
    if found := _WIKIDATA.fullmatch(address or tidy(name)):
        meant += [v.WDT + found[1].upper()] if predicate else []
        meant += [v.WD + found[1].upper()]
    elif found := _DBPEDIA_PAGE.match(address):
        meant += [f"http://{found[1].lower()}/resource/{found[2]}"]
    elif (found := _WIKIPEDIA.match(address)) and (title := wikipedia_title(address)):
        language, end = found[1].lower(), quote(title.replace(" ", "_"))
        edition = "" if language == "en" else language + "."
        meant += [f"http://{edition}dbpedia.org/resource/{end}"]
        meant += [f"https://{language}.wikipedia.org/wiki/{end}"]
    forms = [form for iri in distinct(meant) for form in _encodings(iri)]
    untidied = prefixes.expand(name) or ""  # An IRI may really hold a no-break space.
    return distinct(filter(is_iri, [untidied, *forms, *map(_other_scheme, forms)]))


def guesses(name: str, declared: dict[str, str], *, predicate: bool) -> list[str]:
    """IRIs made from a name, for things that have no label."""
    usual = [v.DBO, v.DBP, v.SCHEMA, v.FOAF] if predicate else [v.DBR]
    own = [namespace for namespace in declared.values() if "www.w3.org/" not in namespace]
    iris = (
        escaped_iri(namespace + local.replace("%", "%25").replace("?", "%3F").replace("#", "%23"))
        for namespace in distinct([*usual, *own[:_MOST_NAMESPACES]])
        for local in local_names(name, predicate=predicate)
    )
    return distinct(filter(is_iri, iris))


def same_address(first: str, second: str) -> bool:
    """Whether they differ only in scheme, encoding, case or accents."""
    return fold(unquote(first.split("://")[-1])) == fold(unquote(second.split("://")[-1]))


def _encodings(iri: str) -> list[str]:
    start = re.match(r"[^/#]*//[^/#]*/[^#]*#|.*?/(resource|wiki)/|.*[/:]", iri)
    head, end = (start[0], iri[start.end() :]) if start else ("", iri)
    head = re.sub(r"^[^/]*//[^/]*", lambda host: host[0].lower(), head)
    text = unicodedata.normalize("NFC", unquote(end))
    forms = [iri, head + end]
    for plain in distinct([text.replace(" ", "_"), text]):
        bare = plain.replace("%", "%25").replace("?", "%3F").replace("#", "%23")
        forms += [escaped_iri(head + bare), head + plain]
        forms += [head + quote(plain, safe, errors="replace") for safe in _LEFT_UNESCAPED]
    return [*forms, escaped_iri(iri), unquote(iri), iri.rstrip("/")] if start else []


def _other_scheme(iri: str) -> str:
    scheme, colon, rest = iri.partition(":")
    return {"http": "https", "https": "http"}.get(scheme, scheme) + colon + rest
