"""Several vocabulary files as one place to ask."""

import re
from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from functools import cached_property, lru_cache
from pathlib import Path
from urllib.parse import urlsplit

from msgspec.structs import replace

from recap.vocabulary.entries import (
    ClassEntry,
    Given,
    Mark,
    Part,
    PredicateEntry,
    Relation,
    Statement,
)
from recap.vocabulary.files import BuiltInFile, VocabularyFile

_USUAL_TRUST = 50
_REMEMBERED = 20_000
_PROSE: tuple[Given, ...] = ("name", "alias", "description", "caption")

_Tables = tuple[dict[str, PredicateEntry], dict[str, ClassEntry]]


class Vocabulary:
    """Answers in full IRIs. Where two files describe one term, the later one wins."""

    def __init__(self, files: Sequence[VocabularyFile]) -> None:
        self.files = tuple(files)
        self._tables: dict[VocabularyFile, _Tables] = {}
        self._givers: dict[Given, tuple[str, ...]] = {}
        self._matchers: dict[Mark, re.Pattern[str]] = {}
        self._describing = lru_cache(_REMEMBERED)(self._files_describing)
        self._noise_on = lru_cache(_REMEMBERED)(self._noise_of_hosts)
        self.meant: Mapping[str, str] = {}
        """Terms of one graph, each with the term of a vocabulary that it stands for."""

    @classmethod
    def built_in(cls) -> "Vocabulary":
        folder = Path(__file__).parent / "data"
        return cls([BuiltInFile(path) for path in sorted(folder.glob("*.toml"))])

    def plus(self, paths: Iterable[str | Path]) -> "Vocabulary":
        """With the user's files on top. Raises `ConfigError` if one of them is wrong."""
        known = {file.path for file in self.files}
        added = [VocabularyFile(p) for p in dict.fromkeys(map(Path, paths)) if p not in known]
        if not added:
            return self
        wider = Vocabulary([*self.files, *added])
        wider._tables, wider.meant = dict(self._tables), self.meant
        for file in added:
            wider._tables_of(file)
        return wider

    @cached_property
    def prefixes(self) -> dict[str, str]:
        return {name: iri for file in self.files for name, iri in file.head.prefixes.items()}

    def giving(self, what: Given) -> tuple[str, ...]:
        """The predicates that give a name, a type, a start and so on, most trusted first."""
        if what not in self._givers:
            trust = {
                self._iri(file, term): file.head.trust.get(term, _USUAL_TRUST)
                for file in self.files
                for term in file.head.gives.get(what, ())
            }
            self._givers[what] = self._spelt(sorted(trust, key=trust.__getitem__))
        return self._givers[what]

    def is_prose(self, predicate: str) -> bool:
        """Whether it names or describes an entity, and so is none of its characteristics."""
        return any(predicate in self.giving(what) for what in _PROSE)

    def marked(self, mark: Mark) -> tuple[str, ...]:
        """The terms with this mark, where `*` stands for any text."""
        return self._spelt(
            self._iri(file, term) for file in self.files for term in file.head.marks.get(mark, ())
        )

    def has_mark(self, iri: str, mark: Mark) -> bool:
        if mark not in self._matchers:
            choices = (re.escape(term).replace(r"\*", ".*") for term in self.marked(mark))
            self._matchers[mark] = re.compile("|".join(choices) or "(?!)")
        return self._matchers[mark].fullmatch(iri) is not None

    @cached_property
    def noise(self) -> tuple[str, ...]:
        """Never a relation between entities. One that ends in `*` is a namespace."""
        return (*self.giving("type"), *self.giving("superclass"), *self.marked("noise"))

    def noise_among(self, entities: Iterable[str]) -> tuple[str, ...]:
        """The further noise of the public graphs that these entities belong to."""
        return self._noise_on(frozenset("." + _host(entity) for entity in entities))

    def _noise_of_hosts(self, hosts: frozenset[str]) -> tuple[str, ...]:
        return self._spelt(
            self._iri(file, term)
            for file in self.files
            if any(host.endswith("." + own) for own in file.head.hosts for host in hosts)
            for term in file.head.noise_on_hosts
        )

    @cached_property
    def relations(self) -> dict[str, Relation]:
        """The classes whose members are facts, under each spelling of their namespace."""
        found: dict[tuple[VocabularyFile, str], Relation] = {}
        for file in self.files:
            for term, relation in file.head.relations.items():
                terms = (term, *relation.ends, relation.predicate or term)
                for usual, other in [("", ""), *self._other_spellings]:
                    kind, start, end, predicate = (
                        self._iri(file, each).replace(usual, other) for each in terms
                    )
                    spelt = replace(relation, ends=(start, end), predicate=predicate)
                    found.setdefault((file, kind), spelt)
        return {kind: relation for (_, kind), relation in found.items()}

    @cached_property
    def statements(self) -> dict[str, Statement]:
        """The classes whose members spell out a triple."""
        return {
            self._iri(file, term): replace(
                entry, parts=tuple(self._iri(file, part) for part in entry.parts)
            )
            for file in self.files
            for term, entry in file.head.statements.items()
        }

    def playing(self, part: Part) -> tuple[str, ...]:
        """The terms with this job in a stored shape, where `*` stands for any text."""
        return self._spelt(
            self._iri(file, term) for file in self.files for term in file.head.parts.get(part, ())
        )

    def given_by_word(self, name: str) -> Given | None:
        """What a qualifier or a column of this name gives, overlooking case and spacing."""
        return self._words.get(_squeezed(name))

    def also_giving(
        self, what: Given, first: Iterable[str] = (), last: Iterable[str] = ()
    ) -> "Vocabulary":
        """With more predicates that give this, trusted before all others or after them."""
        wider = copy(self)
        givers = tuple(dict.fromkeys([*first, *self.giving(what), *last]))
        wider._givers = self._givers | {what: givers}
        return wider

    def also_meaning(self, meant: Mapping[str, str]) -> "Vocabulary":
        """With more terms that stand for its own, as a table's P26 does for Wikidata's."""
        if not meant:
            return self
        wider = copy(self)
        wider.meant = {**self.meant, **meant}
        return wider

    @cached_property
    def _words(self) -> dict[str, Given]:
        return {
            _squeezed(word): what
            for file in self.files
            for what, words in file.head.words.items()
            for word in words
        }

    def usual_spelling(self, iri: str) -> str:
        """Such as the http form of a schema.org term that was written with https."""
        for usual, other in self._other_spellings:
            if iri.startswith(other):
                return usual + iri.removeprefix(other)
        return self.meant.get(iri, iri)

    def predicate(self, iri: str) -> PredicateEntry | None:
        iri = self.usual_spelling(iri)
        return next((t[0][iri] for t in self._tables_for(iri) if iri in t[0]), None)

    def kind(self, iri: str) -> ClassEntry | None:
        iri = self.usual_spelling(iri)
        return next((t[1][iri] for t in self._tables_for(iri) if iri in t[1]), None)

    def namesake(self, predicate: str) -> str | None:
        """The twin that a predicate has by its name alone, as dbp:spouse has dbo:spouse."""
        for own, other in self._twin_namespaces:
            if predicate.startswith(own):
                return other + predicate.removeprefix(own)
        return None

    @cached_property
    def _other_spellings(self) -> list[tuple[str, str]]:
        return [
            (self._iri(file, usual), other)
            for file in self.files
            for other, usual in file.head.spellings.items()
        ]

    @cached_property
    def _twin_namespaces(self) -> list[tuple[str, str]]:
        return [
            (self._iri(file, own), self._iri(file, other))
            for file in self.files
            for own, other in file.head.twins.items()
        ]

    def _spelt(self, iris: Iterable[str]) -> tuple[str, ...]:
        """Each IRI, followed by its other spellings."""
        forms = []
        for iri in iris:
            forms.append(iri)
            forms += [
                other + iri.removeprefix(usual)
                for usual, other in self._other_spellings
                if iri.startswith(usual)
            ]
        return tuple(dict.fromkeys(forms))

    def _iri(self, file: VocabularyFile, term: str) -> str:
        return term and file.expanded(term, self.prefixes)

    def _tables_for(self, iri: str) -> Iterable[_Tables]:
        return (self._tables_of(file) for file in self._describing(iri))

    def _files_describing(self, iri: str) -> list[VocabularyFile]:
        return [file for file in reversed(self.files) if file.may_describe(iri)]

    def _tables_of(self, file: VocabularyFile) -> _Tables:
        if file not in self._tables:

            def iri(term: str) -> str:
                return self.usual_spelling(self._iri(file, term))

            predicates = {
                iri(term): replace(
                    entry,
                    twin=iri(entry.twin),
                    inverse_of=iri(entry.inverse_of),
                    broader=iri(entry.broader),
                )
                for term, entry in file.whole.predicates.items()
            }
            classes = {iri(term): entry for term, entry in file.whole.classes.items()}
            self._tables[file] = predicates, classes
        return self._tables[file]


def _squeezed(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())


def _host(iri: str) -> str:
    try:
        return urlsplit(iri).hostname or ""
    except ValueError:
        return ""
