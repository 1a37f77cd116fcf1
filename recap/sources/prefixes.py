"""Prefixed names, to and from IRIs."""

import difflib
import re
from collections.abc import Iterable, Mapping
from urllib.parse import unquote

from recap.errors import UsageError
from recap.sources.sparql import is_iri
from recap.vocabulary import PREFIXES, public

TABLE_RELATIONS = "https://recap.example/table/relation/"

_ESCAPED = re.compile(r"\\([_~.\-!$&'()*+,;=/?#@%])")


def spelt_out(iri: str) -> str:
    """Version 0.1.0 minted an IRI for a table's `biolink:treats`, which scripts may still hold."""
    prefix, colon, local = unquote(iri.removeprefix(TABLE_RELATIONS)).partition(":")
    minted = iri.startswith(TABLE_RELATIONS) and colon and local and prefix in PREFIXES
    return PREFIXES[prefix] + local if minted else iri


def _as_rdflib_knows(text: str) -> str | None:
    """For a prefix such as dcat: or sosa:, which no vocabulary here has."""
    if not re.fullmatch(r"[a-z]+:\S*", text):
        return None
    import rdflib

    prefix, _, local = text.partition(":")
    namespace = dict(rdflib.Graph().namespaces()).get(prefix)
    return namespace and str(namespace) + local


class Prefixes:
    """The well-known prefixes, overridden by a source's own."""

    def __init__(self, declared: Mapping[str, str]) -> None:
        self.namespaces = {**PREFIXES, **declared}

    def expand(self, text: str) -> str | None:
        """The IRI that `text` spells, as an IRI or a prefixed name; None if it is neither."""
        text = text.strip()
        if text.startswith("<") and text.endswith(">"):
            return text[1:-1].strip()
        prefix, colon, local = text.partition(":")
        if colon and prefix in self.namespaces and not local.startswith(("//", " ")):
            return self.namespaces[prefix] + _ESCAPED.sub(r"\1", local)
        return text if local.startswith("//") or prefix == "urn" else None

    def shorten(self, iri: str) -> str:
        """A prefixed name that `expand` reads back, or else the IRI."""
        fitting = [(len(n), prefix) for prefix, n in self.namespaces.items() if iri.startswith(n)]
        length, prefix = max(fitting, default=(0, ""))
        return f"{prefix}:{iri[length:]}" if length else iri

    def predicate(self, text: str) -> str | None:
        """An entry for an edge rule: `dbp:`, `http://x/ns#` and `dbo:wiki*` are namespaces."""
        iri = self.expand(text) or _as_rdflib_knows(text.strip())
        if iri is None or not is_iri(iri):
            return None
        iri = spelt_out(iri)
        if claim := public.stating(iri):
            return claim
        whole_namespace = text.strip().endswith(":") or iri.endswith(("/", "#"))
        return iri + "*" if whole_namespace else iri

    def predicates(self, texts: Iterable[str]) -> list[str]:
        entries = []
        for text in texts:
            if (entry := self.predicate(text)) is None:
                raise UsageError(self.why_no_predicate(text))
            entries.append(entry)
        return entries

    def why_no_predicate(self, text: str) -> str:
        close = difflib.get_close_matches(text.partition(":")[0], self.namespaces, n=1)
        hint = f" Did you mean the prefix '{close[0]}:'?" if close and ":" in text else ""
        return (
            f"'{text}' is not a predicate or a namespace. Write an IRI, a prefixed name "
            f"such as dbo:birthPlace, or a prefix such as dbp:.{hint}"
        )
