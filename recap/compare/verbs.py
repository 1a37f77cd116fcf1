"""A role as a verb phrase, whichever way it points."""

import re

from recap.explanation.phrases import is_makeshift, phrase, plural

_TURNED = {
    "stars {}": "starred in {}",
    "features {}": "appeared in {}",
    "was written by {}": "wrote {}",
    "has music by {}": "composed the music of {}",
    "is owned by {}": "owns {}",
    "is a parent of {}": "is a child of {}",
    "is a child of {}": "is a parent of {}",
    "influenced {}": "was influenced by {}",
    "taught {}": "studied under {}",
    "studied under {}": "taught {}",
    "was succeeded by {}": "was preceded by {}",
    "was preceded by {}": "was succeeded by {}",
    "was born in {}": "is the birthplace of {}",
    "died in {}": "is the place of death of {}",
    "lived in {}": "was home to {}",
    "studied at {}": "educated {}",
    "worked at {}": "employed {}",
    "received {}": "was awarded to {}",
    "is located in {}": "is the location of {}",
    "is member of {}": "has {} as member",
    "is part of {}": "includes {}",
    "is based on {}": "is the basis of {}",
    "is known for {}": "made {} known",
    "comes from {}": "is the origin of {}",
    "has its headquarters in {}": "is the seat of {}",
    "works in the field of {}": "is the field of {}",
    "belongs to {}": "has {} as member",
    "played for {}": "had {} as player",
    "recorded for {}": "is the record label of {}",
    "is buried in {}": "is the resting place of {}",
    "was a citizen of {}": "has {} as citizen",
    "speaks {}": "is spoken by {}",
    "portrays {}": "is portrayed in {}",
}
_MUTUAL = (
    *("was married to {}", "is related to {}", "is a sibling of {}", "was a friend of {}"),
    *("is associated with {}", "has diplomatic relations with {}"),
)
_BETWEEN_PEOPLE = (
    *_MUTUAL[:4],
    *("is a parent of {}", "is a child of {}", "taught {}", "studied under {}"),
)
_TO_PEOPLE = (
    *("stars {}", "features {}", "was directed by {}", "was written by {}", "was edited by {}"),
    *(
        "was shot by {}",
        "has music by {}",
        "is the birthplace of {}",
        "is the place of death of {}",
    ),
    *("educated {}", "employed {}", "was home to {}", "influenced {}", "was influenced by {}"),
)


def verb(label: str, inverse: bool) -> str:
    """Such as "was directed by {}" for "director", and "directed {}" for its inverse."""
    forward = phrase(label)
    if is_makeshift(forward) and label.endswith("s"):
        singular = phrase(label[:-1])  # "academic advisors"
        forward = forward if is_makeshift(singular) else singular
    if not inverse or forward in _MUTUAL:
        return forward
    if forward in _TURNED:
        return _TURNED[forward]
    if passive := re.fullmatch(r"(?:was|is) (\S+ed|shot|made) by \{\}", forward):
        return f"{passive[1]} {{}}"
    if noun := re.fullmatch(r"has \{\} as (.+)", forward):
        return f"is the {noun[1]} of {{}}"
    return f"is the “{label.replace('{}', '{ }')}” of {{}}"


def plural_verb(text: str) -> str | None:
    """The phrase for several subjects, or None if it cannot be told safely."""
    return None if text.startswith("is the ") else plural(text)


def leads_to_person(text: str) -> bool:
    return text in _BETWEEN_PEOPLE or text in _TO_PEOPLE


def with_article(noun: str) -> str:
    vowel = re.match(r"(?!uni|eu|us[eu]|one)[aeiou]", noun, re.IGNORECASE)
    return f"{'an' if vowel else 'a'} {noun}"
