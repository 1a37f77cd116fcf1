"""FollowTheMoney entities as triples. The reader of relation shapes then folds the links."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

from recap.model.facts import Literal, Term
from recap.sources.files.documents import Document
from recap.sources.files.formats.intake import Intake
from recap.sources.files.formats.json_stream import Record, records_of
from recap.sources.files.formats.stating import Stating, iri_in, several, text_of
from recap.sources.files.skipped import Skipped
from recap.vocabulary import LABEL, SKOS, TYPE, Vocabulary
from recap.vocabulary.formats import FTM

_ENTITIES = "https://recap.example/ftm/"
_REFERENCES = frozenset(
    """addressEntity agent ancestors asset associate authority bank bankAccount bankForeign bankRub
    beneficiary beneficiaryAccount callForTenders caller candidate case client contract
    contractHolder controlled controller creditor debtor declarant director document emitters
    employee employer endLocation entity holder inReplyToEmail inReplyToMessage involved issuer
    match member object onBehalfOf operator organization organizer owner parent partOf participant
    party payer payerAccount person pictured post predecessor project proof receiver
    recipientAccount recipients relative resolved riskSource sender senderAccount startLocation
    subject successor supplier taxee tenderers transport vehicle""".split()  # noqa: SIM905
)
"""The properties whose values are the ids of entities."""
_TEXT_ALL_THE_SAME = re.compile(
    r"(Identification|Passport|Risk|Sanction):authority|Email:sender|(Email|Message):subject"
)
_CAPTIONS = (
    *("name", "full", "title", "subject", "fileName", "iban", "accountNumber", "publicKey"),
    *("passportNumber", "number", "isin", "imoNumber", "registrationNumber", "username"),
)
_UNREAD = ("indexText", "bodyText", "bodyHtml", "translatedText", "headers")
_Properties = dict[str, list[Any]]
_NUMBER = re.compile(r"\d+([.,]\d+)?")


def read(documents: Sequence[Document], intake: Intake) -> None:
    for document in documents:
        with intake.stating(document) as stating:
            skipped, kept = Skipped(document, "record", "Correct or remove those records."), 0
            for number, record in records_of(document, skipped, "results"):
                if _is_entity(record):
                    _with_nested(record, stating, intake.vocabulary)
                    kept += 1
                else:
                    skipped.add(number, "it has no id or no schema")
                    skipped.give_up_if_hopeless(kept)
            intake.lost(skipped, kept)


def _with_nested(outermost: Record, stating: Stating, vocabulary: Vocabulary) -> None:
    waiting = [outermost]
    while waiting:
        entity = waiting.pop()
        schema, properties = text_of(entity["schema"]), _properties(entity)
        iri, kind = iri_in(_ENTITIES, _id(entity)), iri_in(FTM, schema)
        for predicate, value in ((TYPE, kind), *_said(schema, properties)):
            stating.triple(iri, predicate, value)
        if kind not in vocabulary.relations:
            # With nothing better to show, exports give the schema's name as the caption.
            caption = text_of(entity.get("caption"))
            name = _name(properties) if caption in ("", schema) else caption
            stating.texts(iri, LABEL, [name or _stand_in(schema, properties)])
            stating.texts(iri, SKOS + "altLabel", several(entity.get("referents")))
        elif properties.get("status") == ["ended"]:
            stating.texts(iri, FTM + "ended", [True])
        waiting += filter(_is_entity, chain(*properties.values()))


def _is_entity(value: Any) -> bool:
    return isinstance(value, dict) and bool(_id(value) and text_of(value.get("schema")))


def _id(value: object) -> str:
    return text_of(value.get("id") if isinstance(value, dict) else value)


def _properties(entity: Record) -> _Properties:
    found = entity.get("properties")
    return {name: several(found[name]) for name in found} if isinstance(found, dict) else {}


def _said(schema: str, properties: _Properties) -> Iterator[tuple[str, Term]]:
    """(predicate, value). What is nested under the likes of `ownershipOwner` points back."""
    for name, values in properties.items():
        predicate = iri_in(FTM, _own_name(schema, name))
        if name in _REFERENCES and not _TEXT_ALL_THE_SAME.fullmatch(f"{schema}:{name}"):
            yield from ((predicate, iri_in(_ENTITIES, id_)) for id_ in map(_id, values) if id_)
        elif name not in _UNREAD:
            for text in filter(None, map(text_of, values)):
                is_share = name == "percentage" and _NUMBER.fullmatch(text)
                yield predicate, Literal(f"{text}%" if is_share else text)


def _own_name(schema: str, name: str) -> str:
    """Some names mean another thing in each schema."""
    if name == "parent" and schema not in ("LegalEntity", "Company", "Organization", "PublicBody"):
        return "RealEstate:parent" if schema == "RealEstate" else "Document:parent"
    if name == "relationship" and schema == "Family":
        # "mother" says what the relative is to the person, so it is not the person's role.
        return "relativeIsThePersons"
    return name


def _stand_in(schema: str, properties: _Properties) -> str:
    """Only for what never has a name: another fragment may bring that of a person."""
    if schema != "Sanction":
        return ""
    by = next(filter(None, map(text_of, properties.get("authority", ()))), "")
    return f"sanction by {by}" if by else "sanction"


def _name(properties: _Properties) -> str:
    def first(name: str) -> str:
        return next(filter(None, map(text_of, properties.get(name, ()))), "")

    in_parts = " ".join(filter(None, map(first, ("firstName", "middleName", "lastName"))))
    return first("name") or in_parts or next(filter(None, map(first, _CAPTIONS)), "")
