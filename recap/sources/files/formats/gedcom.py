"""GEDCOM 5.5 and 7: people, linked through their families."""

import datetime
import hashlib
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations, islice
from typing import NamedTuple

from recap.model.facts import Literal
from recap.sources.fact_table.records import Kind
from recap.sources.files.documents import Document
from recap.sources.files.formats.gedcom_records import Entry, iso_date, records_of
from recap.sources.files.formats.intake import Intake
from recap.sources.files.formats.stating import Detail, Stating, iri_in
from recap.sources.files.skipped import Skipped
from recap.vocabulary import LABEL, RDFS, SKOS, TYPE
from recap.vocabulary.formats import GEDCOM, SCHEMA

_TREES = "https://recap.example/gedcom/tree/"
_CHILD, _ADOPTED, _UNCLEAR = SCHEMA + "parent", GEDCOM + "adoptedBy", GEDCOM + "inFamilyOf"
_PEDIGREES = {
    **dict.fromkeys(["birth", "natural", "biological"], _CHILD),
    **dict.fromkeys(["adopted", "adoptive"], _ADOPTED),
    **dict.fromkeys(["step", "stepchild"], GEDCOM + "stepchildOf"),
    **dict.fromkeys(["sealing", "sealed"], GEDCOM + "sealedTo"),
    "foster": GEDCOM + "fosteredBy",
    "guardian": GEDCOM + "wardOf",
}
_OWN_PEDIGREE = {"HUSB": "_FREL", "WIFE": "_MREL"}
"""Family Tree Maker and Ancestry give one for each parent."""
_UNMARRIED = re.compile(r"(?i)partner|unmarried|(not|never) married|common law|cohabit")
_ENDINGS = {"DIV": "divorce", "ANUL": "annulment"}
_NOTED = {"SEX": "sex", "OCCU": "occupation", "TITL": "title", "NATI": "nationality"}
_LIFE = {"BIRT": ("born", "birth"), "DEAT": ("died", "death")}
_MOST_IN_A_FAMILY = 100
_LONGEST_MARRIAGE = 100


class _Link(NamedTuple):
    """What a person's record and a family's record say of a child in that family."""

    entries: list[Entry]
    adoptions: list[Entry]


@dataclass
class _Family:
    record: Entry = field(default_factory=lambda: Entry("FAM", 0))
    partners: dict[str, Entry] = field(default_factory=dict)
    children: dict[str, _Link] = field(default_factory=dict)

    def child(self, person: str) -> _Link:
        return self.children.setdefault(person, _Link([], []))


def read(documents: Sequence[Document], intake: Intake) -> None:
    for document in documents:
        with intake.stating(document) as stating:
            skipped = Skipped(document, "line", "Correct or remove those lines.")
            tree, last = _Tree(document, stating), Entry("", 0)
            for last in records_of(document, skipped):
                tree.take(last)
            if last.tag != "TRLR":
                skipped.add(last.line, "the file ends without '0 TRLR', so it may be cut short")
            intake.lost(skipped, max(last.line, 3))
            tree.finish()
            intake.prefixes({"person": tree.namespace})


class _Tree:
    def __init__(self, document: Document, stating: Stating) -> None:
        # Every tree has an @I1@, so its people are told from those of others by its content.
        digest = hashlib.sha256()
        for chunk in document.chunks():
            digest.update(chunk)
        self.namespace = f"{_TREES}{digest.hexdigest()[:12]}/"
        self._document = document
        self._stating = stating
        self._families: dict[str, _Family] = defaultdict(_Family)
        self._people: set[str] = set()
        self._dead: set[str] = set()
        self._between_people: list[tuple[str, str, str, Entry]] = []

    def take(self, record: Entry) -> None:
        if record.tag == "INDI" and record.xref:
            self._describe(record)
            self._note_links(record)
        elif record.tag == "FAM":
            family = self._families[record.xref or str(record.line)]
            family.record = record
            for entry in filter(_points, record.all("HUSB", "WIFE")):
                family.partners[entry.pointer] = entry
            for entry in filter(_points, record.all("CHIL")):
                family.child(entry.pointer).entries.append(entry)

    def finish(self) -> None:
        for family in self._families.values():
            if len(family.partners) > _MOST_IN_A_FAMILY:
                raise self._document.error(
                    f"a family has more than {_MOST_IN_A_FAMILY} partners",
                    "Correct it, or export it again.",
                    family.record.line,
                )
            self._document.run.check()
            self._couple(family)
            self._offspring(family)
        for subject, predicate, object_, entry in self._between_people:
            roles = [r.text("PHRASE") or r.value.lower() for r in entry.all("RELA", "ROLE")]
            details = [Detail(Kind.ROLE, GEDCOM + "role", Literal(r)) for r in roles if r]
            if self._people.issuperset((subject, object_)):
                self._fact(subject, predicate, object_, entry, details)

    def _iri(self, xref: str) -> str:
        return iri_in(self.namespace, xref.strip("@"))

    def _fact(
        self,
        subject: str,
        predicate: str,
        object_: str,
        entry: Entry,
        details: Sequence[Detail] = (),
    ) -> None:
        triple = self._iri(subject), predicate, self._iri(object_)
        self._stating.fact(*triple, entry.line, details)

    def _describe(self, person: Entry) -> None:
        stating, iri = self._stating, self._iri(person.xref)
        self._people.add(person.xref)
        stating.triple(iri, TYPE, SCHEMA + "Person")
        names = [name for entry in person.all("NAME") for name in _names(entry) if name]
        stating.texts(iri, LABEL, names[:1])
        others = (entry.value for entry in person.all("ALIA") if not entry.pointer)
        stating.texts(iri, SKOS + "altLabel", [*names[1:], *map(_spoken, others)])
        for tag, word in _NOTED.items():
            stating.texts(iri, GEDCOM + word, (entry.value for entry in person.all(tag)))
        life = []
        for tag, (verb, noun) in _LIFE.items():
            for event in _events(person, tag)[:1]:
                date, place = event.text("DATE"), event.text("PLAC")
                stating.texts(iri, f"{GEDCOM}{noun}Date", [iso_date(date) or date])
                # A place is no entity here, or all who were born in one town would be related.
                stating.texts(iri, f"{GEDCOM}{noun}Place", [place])
                life += [f"{verb} {', '.join(filter(None, (date, place)))}"] * bool(date or place)
        stating.texts(iri, RDFS + "comment", ["; ".join(life)])
        if _events(person, "DEAT", "BURI", "CREM"):
            self._dead.add(person.xref)

    def _note_links(self, person: Entry) -> None:
        own = person.xref
        for entry in filter(_points, person.all("FAMS")):
            self._families[entry.pointer].partners.setdefault(own, entry)
        for entry in filter(_points, person.all("FAMC")):
            self._families[entry.pointer].child(own).entries.append(entry)
        for event in person.all("ADOP"):
            for entry in filter(_points, event.all("FAMC")):
                self._families[entry.pointer].child(own).adoptions.append(event)
        for entry in filter(_points, person.all("ALIA")):
            self._between_people.append((own, GEDCOM + "maybeSameAs", entry.pointer, entry))
        self._note_associates(own, person)

    def _note_associates(self, own: str, record: Entry) -> None:
        """The role is that of the one who is pointed at."""
        for holder in (record, *record.below):
            for entry in filter(_points, holder.all("ASSO", "_ASSO")):
                self._between_people.append((entry.pointer, GEDCOM + "associateOf", own, entry))

    def _couple(self, family: _Family) -> None:
        record = family.record
        for partner in family.partners:
            self._note_associates(partner, record)
        for (one, entry), (other, _) in combinations(family.partners.items(), 2):
            widowed = not self._dead.isdisjoint((one, other))
            marriages = list(_marriages(record))
            for start, end in marriages:
                details = _dating(start, Kind.START, "married") + _dating(end, Kind.END, "ended")
                if end:
                    details += [Detail(Kind.OTHER, GEDCOM + "endedBy", Literal(_ENDINGS[end.tag]))]
                if end or widowed or _is_long_ago(start):
                    details += [Detail(Kind.END, GEDCOM + "ended", Literal("true"))]
                self._fact(one, SCHEMA + "spouse", other, start or end or entry, details)
            if not marriages:
                engagement = next(iter(_events(record, "ENGA")), None)
                predicate = GEDCOM + ("engagedTo" if engagement else "partner")
                self._fact(one, predicate, other, entry, _dating(engagement, Kind.TIME, "date"))

    def _offspring(self, family: _Family) -> None:
        for child, link in family.children.items():
            entry = (link.entries or link.adoptions)[0]
            for parent, partner in family.partners.items():
                predicate, details = _kinship(link, partner.tag)
                self._fact(child, predicate, parent, entry, details)
        if not family.partners:  # Nobody else joins them.
            pairs = combinations(family.children.items(), 2)
            crowded = len(family.children) > _MOST_IN_A_FAMILY  # Then each with the first only.
            for (one, link), (other, its) in islice(
                pairs, len(family.children) - 1 if crowded else None
            ):
                kinships = [_kinship(each, "") for each in (link, its)]
                denials = [d for _, own in kinships for d in own if d.kind is Kind.NEGATION]
                by_birth = all(predicate == _CHILD for predicate, _ in kinships)
                predicate = SCHEMA + "sibling" if by_birth else GEDCOM + "inFamilyWith"
                self._fact(one, predicate, other, (link.entries or link.adoptions)[0], denials)


def _points(entry: Entry) -> bool:
    return bool(entry.pointer)


def _events(record: Entry, *tags: str) -> list[Entry]:
    """Some programs write `1 DIV N` for a divorce that there was not."""
    return [event for event in record.all(*tags) if event.value.upper() not in ("N", "NO")]


def _spoken(name: str) -> str:
    return " ".join(name.replace("/", " ").split())


def _names(entry: Entry) -> list[str]:
    whole = _spoken(entry.value) or _spoken(f"{entry.text('GIVN')} {entry.text('SURN')}")
    given = entry.value.partition("/")[0] or entry.text("GIVN")
    married = [m.value if "/" in m.value else f"{given} {m.value}" for m in entry.all("_MARNM")]
    others = [other.value for other in entry.all("NICK", "_AKA", "TRAN", "ROMN", "FONE")]
    return [whole, *map(_spoken, married + others)]


def _marriages(family: Entry) -> Iterator[tuple[Entry | None, Entry | None]]:
    """(the wedding, what ended it). A family does not by itself say that its couple married."""
    weddings = [m for m in _events(family, "MARR") if not _UNMARRIED.search(m.text("TYPE"))]
    if family.all("_NMR") or _UNMARRIED.search(family.text("_STAT", "_MSTAT")):
        weddings = []
    events = weddings + _events(family, *_ENDINGS)
    if all(iso_date(event.text("DATE")) for event in events):
        events.sort(key=lambda event: iso_date(event.text("DATE")))
    elif len(weddings) > 1 and len(events) == len(weddings) + 1:
        events.sort(key=lambda event: event.line)
    start, married = None, False
    for event in events:
        if event.tag == "MARR":
            start = start or event  # A civil and a religious wedding start one marriage.
        elif start or not married:
            yield start, event
            start = None
        married = True
    if start:
        yield start, None


def _is_long_ago(wedding: Entry | None) -> bool:
    """Nobody has been married since 1607, although many a tree gives no deaths."""
    year = re.search(r"\b\d{3,4}\b", wedding.text("DATE")) if wedding else None
    return bool(year and int(year[0]) < datetime.date.today().year - _LONGEST_MARRIAGE)


def _dating(event: Entry | None, kind: Kind, word: str) -> list[Detail]:
    date, place = (event.text("DATE"), event.text("PLAC")) if event else ("", "")
    exact = iso_date(date)
    details = [Detail(kind if exact else Kind.OTHER, GEDCOM + word, Literal(exact or date))]
    details += [Detail(Kind.OTHER, GEDCOM + "place", Literal(place))] * (kind is not Kind.END)
    return [detail for detail in details if detail.value != Literal("")]


def _kinship(link: _Link, parent: str) -> tuple[str, list[Detail]]:
    """How a child belongs to the partner who is the family's HUSB or WIFE."""

    def said(tag: str) -> str:
        return next(filter(None, (entry.text(tag) for entry in link.entries)), "").lower()

    own, pedigree = said(_OWN_PEDIGREE.get(parent, "")), said("PEDI")
    predicate = _PEDIGREES.get(own or pedigree or "birth", _UNCLEAR)
    details: list[Detail] = []
    adopters = [(e, e.all("FAMC")[0].text("ADOP").upper() or "BOTH") for e in link.adoptions]
    if adoption := next((event for event, by in adopters if by in ("BOTH", parent)), None):
        predicate, details = _ADOPTED, _dating(adoption, Kind.START, "adopted")
    elif adopters and not own and pedigree != "birth":
        predicate = _UNCLEAR  # The file says who adopted, and not what the other partner is.
    if said("STAT") == "disproven":
        details.append(Detail(Kind.NEGATION, GEDCOM + "disproven", Literal("true")))
    elif said("STAT") == "challenged":
        predicate = GEDCOM + "disputedChildOf"
    return predicate, details
