"""The IRIs in the text of a SPARQL query."""

import re
from collections.abc import Callable

from recap.sources.sparql import is_iri, term

_IRI = r"<(?P<iri>[^\x00-\x20<>\"{}|^`\\]*)>"
_LOCAL = r"(?:[\w:%-]|\\.|\.+(?=[\w:%\\-]))*"
_TOKEN = re.compile(
    rf"""(?i:PREFIX)\s+(?P<declared>[\w.-]*):\s*<(?P<namespace>[^>]*)>|(?i:BASE)\s*<[^>]*>
    |\"\"\"(?:\\.|[^\\])*?\"\"\"|'''(?:\\.|[^\\])*?'''|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'
    |{_IRI}|\#[^\n]*|[?$]\w+|(?P<prefix>\w[\w.-]*|):(?P<local>{_LOCAL})""",
    re.VERBOSE,
)


def renamed(query: str, rename: Callable[[str], str]) -> str:
    """The query with its IRIs replaced, whether written in full or with a prefix."""
    namespaces: dict[str, str] = {}

    def replace(token: re.Match[str]) -> str:
        iri = token["iri"]
        if token["namespace"] is not None:
            namespaces[token["declared"]] = token["namespace"]
        elif token["prefix"] in namespaces:
            iri = namespaces[token["prefix"]] + token["local"].replace("\\", "")
        other = rename(iri) if iri else iri
        return term(other) if other != iri and is_iri(other) else token[0]

    return _TOKEN.sub(replace, query)


def constants(query: str) -> set[str]:
    found: dict[str, str] = {}
    renamed(query, lambda iri: found.setdefault(iri, iri))
    return set(found)
