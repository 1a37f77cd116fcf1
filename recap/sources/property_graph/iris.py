"""The IRIs of what a table names. They appear in scripts and saved work, so they never change."""

import re
from collections.abc import Sequence
from urllib.parse import quote

import pyoxigraph as ox

from recap import vocabulary as v
from recap.sources.prefixes import TABLE_RELATIONS

ENTITIES = "https://recap.example/table/entity/"
RELATIONS = TABLE_RELATIONS
TYPES = "https://recap.example/table/type/"
COLUMNS = "https://recap.example/table/column/"
ID = "https://recap.example/table/id"
"""Gives the id of an entity that is called by a name."""
PREFIXES = {"entity": ENTITIES, "relation": RELATIONS, "column": COLUMNS, "type": TYPES}

_ADDRESS = re.compile(r"<([A-Za-z][\w+.-]*:[^<>]*)>|((?:https?://|urn:|mailto:).+)")
_IN_IDS = {
    *("rdf", "rdfs", "owl", "xsd", "skos", "schema", "foaf", "dct", "prov"),
    *("dbr", "dbo", "dbp", "wd", "wdt", "wikibase", "demo", "ds"),
}
"""The prefixes that count in the id of a node. `org:acme` is somebody's own id."""


def local_names(names: Sequence[str]) -> list[str]:
    """For names without line breaks. An underscore stands for a space, so one is spelled out."""
    text = quote("\n".join(names), safe=" \n").replace("_", "%5F").replace(" ", "_")
    return text.split("\n") if names else []


def of_id(text: str) -> str | None:
    """The IRI that an id spells. Raises `ValueError` if that is an illegal one."""
    if address := _ADDRESS.fullmatch(text):
        return ox.NamedNode(address[1] or address[2]).value
    return of_term(text) if text.partition(":")[0] in _IN_IDS else None


def is_real(text: str) -> bool:
    """Whether an id is meant as an IRI."""
    return bool(_ADDRESS.fullmatch(text)) or (":" in text and text.partition(":")[0] in _IN_IDS)


def of_term(text: str) -> str | None:
    """As `of_id`, for a relation, a type or a heading."""
    if _ADDRESS.fullmatch(text):
        return of_id(text)
    prefix, _, local = text.partition(":")
    if prefix in v.PREFIXES and local and " " not in local:
        return ox.NamedNode(v.PREFIXES[prefix] + local).value
    return None


def tidied(texts: Sequence[str]) -> Sequence[str]:
    """Names that differ only in spacing are one name."""
    whole = "\0".join(texts)
    if "  " not in whole and whole.replace("\0", "").isprintable():
        return texts
    return [" ".join(text.split()) for text in texts]
