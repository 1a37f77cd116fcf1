"""Reading one vocabulary file."""

import re
import tomllib
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import TypeVar

import msgspec

from recap.config import read_toml
from recap.errors import ConfigError
from recap.remedies import Remedy
from recap.vocabulary.entries import Head, Whole

H = TypeVar("H", bound=Head)

_GUIDE = "docs/vocabularies.md"
_TABLES = re.compile(r"^\[(?:predicates|classes)\]", re.MULTILINE)


class VocabularyFile:
    """A user's file. It is read whole at once, so that a mistake shows when the graph opens."""

    def __init__(self, path: Path) -> None:
        self.path = path

    @cached_property
    def head(self) -> Head:
        return self.whole

    @cached_property
    def whole(self) -> Whole:
        if_missing = Remedy("check the 'vocabularies' setting")
        return self._checked(read_toml(self.path, if_missing, _GUIDE), Whole)

    def may_describe(self, iri: str) -> bool:
        return True

    def expanded(self, term: str, prefixes: Mapping[str, str]) -> str:
        """The IRI that the file means by `term`. Its own prefixes come before `prefixes`."""
        if "|" in term:
            return "|".join(self.expanded(each.strip(), prefixes) for each in term.split("|"))
        if term.startswith("*"):
            return term
        if term.startswith("^"):
            return "^" + self.expanded(term[1:], prefixes)
        prefix, colon, local = term.partition(":")
        if colon and (namespace := self.head.prefixes.get(prefix) or prefixes.get(prefix)):
            return namespace + local
        if local.startswith("//") or prefix == "urn":
            return term
        raise ConfigError(
            f"{self.path}: '{term}' is neither an IRI nor a name with a known prefix. "
            'Write the IRI, or declare the prefix like prefixes.ex = "http://example.org/".'
        )

    def _checked(self, table: object, kind: type[H]) -> H:
        try:
            return msgspec.convert(table, kind)
        except msgspec.ValidationError as error:
            problem = str(error).replace("`$.", "`").replace("[...]", "")
            raise ConfigError(f"{self.path}: {problem}. Compare it with {_GUIDE}.") from error


class BuiltInFile(VocabularyFile):
    """Its long tables come last, and are parsed only when a term of its namespaces is met."""

    @cached_property
    def head(self) -> Head:
        start = _TABLES.split(self.path.read_text("utf-8"), maxsplit=1)[0]
        return self._checked(tomllib.loads(start), Head)

    @cached_property
    def _namespaces(self) -> tuple[str, ...]:
        return tuple(self.head.prefixes.values())

    def may_describe(self, iri: str) -> bool:
        return iri.startswith(self._namespaces)
