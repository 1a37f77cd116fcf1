"""The IRIs that a typed address, prefixed name or identifier may stand for."""

import re
import unicodedata
from urllib.parse import quote, unquote

from recap.sources.folding import fold
from recap.sources.names.spellings import distinct, local_names, tidy
from recap.sources.prefixes import Prefixes
from recap.sources.sparql import escaped_iri, is_iri
from recap.vocabulary import public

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
    if public.lacks_scheme(text):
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


def readings(name: str, prefixes: Prefixes, *, predicate: bool) -> list[str]:
    """The IRIs that `name` may be, surest first. Empty for a plain name."""
    address = spelt(name, prefixes) or ""
    # A prefixed name in angle brackets is still a prefixed name.
    meant = [address, prefixes.expand(address) or ""]
    meant += public.meant_by(address or tidy(name), predicate=predicate)
    forms = [form for iri in distinct(meant) for form in _encodings(iri)]
    untidied = prefixes.expand(name) or ""  # An IRI may really hold a no-break space.
    return distinct(filter(is_iri, [untidied, *forms, *map(_other_scheme, forms)]))


def guesses(name: str, declared: dict[str, str], *, predicate: bool) -> list[str]:
    """IRIs made from a name, for things that have no label."""
    usual = public.usual_namespaces(predicate=predicate)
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
