"""STIX 2: objects are entities, and relationships, sightings and references are links."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from recap.model.facts import Literal
from recap.model.text import counted
from recap.sources.fact_table.records import Kind
from recap.sources.files.documents import Document
from recap.sources.files.formats.intake import Intake
from recap.sources.files.formats.json_stream import Record, mappings, records_of
from recap.sources.files.formats.stating import Detail, Stating, iri_in, several, text_of
from recap.sources.files.skipped import Skipped
from recap.vocabulary import LABEL, RDFS, SKOS, TYPE
from recap.vocabulary.formats import STIX

_OBJECTS = "https://recap.example/stix/"
_ID = re.compile(r"([a-z][a-z0-9-]*?)--(.+)")
_LINKS = ("relationship", "sighting")
_BOOKKEEPING = (
    "bundle",
    "marking-definition",
    "language-content",
    "extension-definition",
    "x-mitre-collection",
)
_NAMES = (
    *("name", "value", "subject", "abstract", "path", "key", "account_login", "user_id"),
    *("command_line", "pattern", "country", "region", "number", "product"),
)
_ALIASES = ("aliases", "x_mitre_aliases", "x_opencti_aliases")
_OF_THE_RECORD = re.compile(
    r"id|type|created|modified|revoked|lang|defanged|payload_bin|.*version|x_mitre_deprecated"
)
_REMEDY = "Correct or remove those objects."


def read(documents: Sequence[Document], intake: Intake) -> None:
    """One document may revoke or replace what another holds, so all are surveyed first."""
    survey = _Survey(documents)
    for document in documents:
        with intake.stating(document, sheet="objects") as stating:
            skipped = Skipped(document, "object", _REMEDY)
            reader = _Reader(survey, stating)
            for number, record in records_of(document, skipped, "objects"):
                try:
                    reader.take(record, number)
                except ValueError as error:
                    skipped.add(number, str(error))
                    skipped.give_up_if_hopeless(reader.kept)
            intake.lost(skipped, reader.kept)
            intake.left_out([f"{counted(n, 'object')} {why}" for why, n in reader.left_out.items()])


class _Survey:
    def __init__(self, documents: Sequence[Document]) -> None:
        self.latest: dict[str, str] = {}
        """When each object was last modified."""
        self.withdrawn: dict[str, str] = {}
        """Those that are revoked or deprecated, with that word."""
        self.tactics: dict[tuple[str, str], set[str]] = defaultdict(set)
        """By the name of their kill chain and their own short name."""
        self.read: set[str] = set()
        for document in documents:
            for _, record in records_of(document, Skipped(document, "object", _REMEDY), "objects"):
                if isinstance(record, dict):
                    self._note(record, text_of(record.get("id")))

    def _note(self, record: Record, id_: str) -> None:
        if (version := _version(record)) < self.latest.get(id_, ""):
            return
        self.latest[id_] = version
        self.withdrawn.pop(id_, None)
        if record.get("revoked") is True:
            self.withdrawn[id_] = "revoked"
        elif record.get("x_mitre_deprecated") is True:
            self.withdrawn[id_] = "deprecated"
        if phase := text_of(record.get("x_mitre_shortname")):
            domains = map(text_of, several(record.get("x_mitre_domains")))
            chains = [f"mitre-{domain.removeprefix('enterprise-')}" for domain in domains]
            for chain in chains or _each(record, "external_references", "source_name"):
                self.tactics[chain, phase].add(id_)


class _Reader:
    def __init__(self, survey: _Survey, stating: Stating) -> None:
        self.kept = 0
        self.left_out: Counter[str] = Counter()
        self._survey = survey
        self._stating = stating

    def take(self, record: Any, number: int) -> None:
        if not isinstance(record, dict):
            raise ValueError("it is no STIX object")
        survey, id_, kind = self._survey, text_of(record.get("id")), text_of(record.get("type"))
        if kind not in _BOOKKEEPING and not (kind and _ID.fullmatch(id_)):
            raise ValueError("it has no type, or no id such as tool--1")
        if kind in _BOOKKEEPING or id_ in survey.read or _version(record) != survey.latest[id_]:
            pass
        elif id_ in survey.withdrawn:
            self.left_out[f"marked as {survey.withdrawn[id_]}"] += 1
        else:
            survey.read.add(id_)
            if kind == "relationship":
                self._relationship(record, number)
            elif kind == "sighting":
                self._sighting(record, number)
            else:
                self._entity(record, _iri(id_), kind)
        self.kept += 1

    def _relationship(self, record: Record, number: int) -> None:
        keys = ("source_ref", "relationship_type", "target_ref")
        source, relation, target = (text_of(record.get(key)) for key in keys)
        if not (relation and _ID.fullmatch(source) and _ID.fullmatch(target)):
            raise ValueError("a relationship lacks its type, its source or its target")
        details = _details(record, start_time=Kind.START, stop_time=Kind.END)
        if (subject := self._end(source)) and (object_ := self._end(target)):
            self._stating.fact(subject, iri_in(STIX, relation), object_, number, details)
        else:
            self.left_out["linking what is left out"] += 1

    def _sighting(self, record: Record, number: int) -> None:
        details = _details(record, first_seen=Kind.EARLIEST, last_seen=Kind.LATEST)
        places = several(record.get("where_sighted_refs"))
        seen = self._end(text_of(record.get("sighting_of_ref")))
        for place in map(text_of, places + several(record.get("observed_data_refs"))):
            if seen and (where := self._end(place)):
                predicate = STIX + ("sighted-by" if place.startswith("identity") else "sighted-at")
                self._stating.fact(seen, predicate, where, number, details)

    def _entity(self, record: Record, iri: str, kind: str) -> None:
        stating = self._stating
        hashes = record.get("hashes")
        codes = list(hashes.values()) if isinstance(hashes, dict) else []
        # The first reference is the object's own entry in its catalogue, such as T1059.
        codes += _each(record, "external_references", "external_id")[:1]
        names = [text for value in (*map(record.get, _NAMES), *codes) if (text := text_of(value))]
        aliases = [alias for key in _ALIASES for alias in several(record.get(key))]
        stating.triple(iri, TYPE, iri_in(STIX, kind))
        stating.texts(iri, LABEL, names[:1])
        stating.texts(iri, SKOS + "altLabel", (a for a in aliases + codes if a not in names[:1]))
        stating.texts(iri, RDFS + "comment", [record.get("description")])
        for key, value in _properties(record):
            if key.endswith(("_ref", "_refs")):
                for other in filter(None, (self._end(text_of(each)) for each in several(value))):
                    stating.triple(iri, iri_in(STIX, key), other)
            elif key not in ("name", "description", *_ALIASES):
                stating.texts(iri, iri_in(STIX, key), several(value))
        for phase in mappings(record, "kill_chain_phases"):
            chain, name = text_of(phase.get("kill_chain_name")), text_of(phase.get("phase_name"))
            tactics = list(
                filter(None, map(self._end, self._survey.tactics.get((chain, name), ())))
            )
            for tactic in tactics:
                stating.triple(iri, STIX + "tactic", tactic)
            stating.texts(iri, STIX + "phase_name", [] if tactics else [name])

    def _end(self, id_: str) -> str | None:
        """The IRI of what a link points at, unless that is no entity here."""
        parts = _ID.fullmatch(id_)
        if not parts or parts[1] in _LINKS + _BOOKKEEPING or id_ in self._survey.withdrawn:
            return None
        if id_ not in self._survey.latest:  # Another bundle may have it. Its id tells its type.
            self._stating.triple(_iri(id_), TYPE, STIX + parts[1])
        return _iri(id_)


def _iri(id_: str) -> str:
    kind, _, code = id_.partition("--")
    return iri_in(f"{_OBJECTS}{kind}/", code)


def _version(record: Record) -> str:
    """Sorts by time, however many decimals the seconds have."""
    seconds, _, decimals = text_of(record.get("modified")).removesuffix("Z").partition(".")
    return f"{seconds}.{decimals.rstrip('0')}"


def _properties(record: Record) -> Iterator[tuple[str, object]]:
    """Its own, and those of its extensions."""
    extensions = record.get("extensions")
    for holder in (record, *(extensions.values() if isinstance(extensions, dict) else ())):
        if isinstance(holder, dict):
            yield from (entry for entry in holder.items() if not _OF_THE_RECORD.fullmatch(entry[0]))


def _details(record: Record, **dates: Kind) -> list[Detail]:
    kinds = dict.fromkeys(["description", "confidence", "count"], Kind.OTHER) | dates
    details = [
        Detail(kind, STIX + key, Literal(text))
        for key, kind in kinds.items()
        # OpenCTI writes these two days for a start and an end that it does not know.
        if (text := text_of(record.get(key)))
        and not text.startswith(("1970-01-01T", "5138-11-16T"))
    ]
    for source in _each(record, "external_references", "source_name"):
        details.append(Detail(Kind.SOURCE, STIX + "source", Literal(source)))
    return details


def _each(record: Record, key: str, inner: str) -> list[str]:
    return [text for each in mappings(record, key) if (text := text_of(each.get(inner)))]
