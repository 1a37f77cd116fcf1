"""Names reduced to what a person means by them, so that two spellings compare equal."""

import re
import unicodedata

# Marks that people leave out when typing: Latin, Greek and Cyrillic accents, Hebrew and Arabic
# vowel points. The marks of Indic scripts, Thai and kana make other words, and stay.
_OPTIONAL = re.compile(
    "[\u0300-\u036f\u1ab0-\u1aff\u1dc0-\u1dff\u0591-\u05bd\u05bf\u05c1\u05c2\u05c7\u0640"
    "\u064b-\u0652\u0670\u00ad\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufe00-\ufe0f\ufeff"
    "\ud800-\udfff]"
)
_QUOTES = dict.fromkeys("‘’‚‛ʼʻʹ′´", "'") | dict.fromkeys("“”„‟″«»", '"')
_DASHES = dict.fromkeys("‐‑‒–—―−", "-")
# Unicode does not take these apart, though people type them as plain letters.
_LETTERS = dict(zip("øłđðħıŧ", "olddhit", strict=True)) | {"æ": "ae", "œ": "oe", "þ": "th"}
_PUNCTUATION = str.maketrans(_QUOTES | _DASHES)
_PLAIN = str.maketrans(_LETTERS | _QUOTES | _DASHES)


def fold(text: str) -> str:
    """`text` without case, accents, stray spaces, underscores or typographic punctuation.

    Other punctuation stays: "C++" is not "C".
    """
    if not text.isascii():
        text = unicodedata.normalize("NFKD", text.translate(_PUNCTUATION))
        text = _OPTIONAL.sub("", unicodedata.normalize("NFKD", text.casefold()))
        text = unicodedata.normalize("NFC", text.translate(_PLAIN))
    return " ".join(text.lower().replace("_", " ").replace("`", "'").split())
