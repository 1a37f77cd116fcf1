"""Guessing the code page of text that is not Unicode.

Statistics need more text than a list of names has, so spelling is tried first.
"""

import re
from collections.abc import Callable
from contextlib import suppress

_LATIN_PAGES = ("cp1252", "cp1250", "mac_roman", "cp850", "cp1254", "cp1257")
"""When two fit equally well, the earlier is the more common."""
_ALPHABETS = (
    *("àâæçéèêëîïôœùûüÿ", "äöüßé", "áéíñóúü", "áâãàçéêíóôõúü", "àçèéíìîïòóùúü", "áéíóúèëïö"),
    *("åæøéèóòôü", "åäöéüšž", "áðéíóúýþæö", "äöõüšž", "áâäçéèêëîïñóôöúûüýÿ"),
    *("áčďéěíňóřšťúůýžäöü", "áäčďéíĺľňóôŕšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "čćđšž", "ăâîşţ"),
    *("âçğıîöşûü", "āčēģīķļņšūž", "ąčęėįšųūž"),
)
"""The letters beyond ASCII that one word may hold, by language. A wrong page mixes them."""
_FOREIGN_WORD = re.compile(r"(?<![A-Za-z])[A-Za-z]*+[^\x00-\x7f](?:[A-Za-z]|[^\x00-\x7f])*")
_BETWEEN_WORDS = re.compile("[\xa0‘’“”„«»–—…·•°®™©€´]|^[£¿¡§×]|[²³]$")
_MISREAD_HUNGARIAN = re.compile("õ(?![aeiu])|(?<![oaOA])û(?![tl]|che|r\\b)|[ÕÛ]")
"""Its ő and ű show as letters that Portuguese, Estonian and French have only in few places."""
_ALPHABETIC_PAGES = {
    "cp1251": ("(?![ьъы])(?=.{1,3}$|.*[аеёиоуыэюяіїєъ])[а-яёіїєґўђјљњћџ]+", "оеаинтсрвлкм"),
    "cp1253": ("(?:(?!ς)[ά-ώΐ])*(?!σ)[ά-ώΐ]", "αοιετσνηςρκμάέίόή"),
    "cp1255": ("(?:(?![ךםןףץ])[א-ת])*(?![כמנצ])[א-ת]", "יוהלארתבמשנם"),
    "cp1256": ("(?:(?![ةى])[ء-يپچژگک])*[ء-يپچژگک]", "اليمنورتبةدع"),
    "cp874": ("(?![ะ-ฺๅ-๎])(?:(?![เ-ไ][ะ-๎])[ก-ฮะ-ฺเ-๎])+", "านรอกเงมยลวิีั่้"),
}
"""For each: the form of a word in lower case, and the most frequent letters."""
_WIDE_PAGES: dict[str, Callable[[bytes], bool]] = {
    "cp932": lambda code: len(code) == 2 and b"\x81\x40" <= code <= b"\x98\x72",
    "cp949": lambda code: b"\xb0" <= code < b"\xc9" and code[-1] > 0xA0,
    "gb18030": lambda code: (
        (b"\xb0" <= code < b"\xd8" or code[0] in b"\xa1\xa3") and code[-1] > 0xA0
    ),
    "big5": lambda code: b"\xa1" <= code <= b"\xc6\x7e",
}
"""For each, whether a character is among those in everyday use, which these pages put first.
Korean is also everyday Chinese, but Chinese is seldom all Korean, so that comes before it."""
_SURE = 0.7


def likeliest_page(sample: bytes) -> str:
    oddness = {}
    for page in _LATIN_PAGES:
        with suppress(UnicodeError):
            text = sample.decode(page)
            words = _FOREIGN_WORD.findall(text)
            odd, mixed = (sum(map(test, words)) for test in (_is_odd, _mixes_alphabets))
            hungarian = _MISREAD_HUNGARIAN.search(text) and not re.search("[äãç]", text)
            oddness[page] = (odd / max(1, len(words)), mixed + bool(hungarian))
    latin = min(oddness, key=oddness.__getitem__)
    # Accents stand alone or in pairs, while other scripts fill whole words.
    runs = re.findall(rb"[\x80-\xff](?:[@-~]?[\x80-\xff])*", sample)
    dense = sum(len(run) > 2 for run in runs) > 0.8 * len(runs)
    if oddness[latin][0] < (0.01 if dense else 0.25) and not _has_no_ascii_letter(sample):
        return latin
    fits = {}
    for page in (*_WIDE_PAGES, *_ALPHABETIC_PAGES):
        with suppress(UnicodeError):
            fits[page] = _fit(sample.decode(page), page)
    if fits and max(fits.values()) >= _SURE:
        return max(fits, key=fits.__getitem__)
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=[latin, *fits]).best()
    return best.encoding if best else latin


def _has_no_ascii_letter(sample: bytes) -> bool:
    """In any word that has other letters."""
    words = re.findall(rb"[A-Za-z\x80-\xff]{2,}", sample)
    foreign = [word for word in words if not word.isascii()]
    return bool(foreign) and not any(re.search(rb"[A-Za-z]", word) for word in foreign)


def _fit(text: str, page: str) -> float:
    """From 0 to 1, how much the text looks like the language of the page."""
    if everyday := _WIDE_PAGES.get(page):
        codes = [letter.encode(page) for letter in text if not letter.isascii()]
        return sum(map(everyday, codes)) / max(1, len(codes))
    form, frequent = _ALPHABETIC_PAGES[page]
    words = _FOREIGN_WORD.findall(_BETWEEN_WORDS.sub(" ", text))
    formed = sum(bool(re.fullmatch(form, w.lower())) and _has_usual_case(w) for w in words)
    letters = "".join(words).lower()
    usual = sum(map(frequent.__contains__, letters)) / max(1, len(letters))
    # A list of names has capitals where the script has any.
    named = any(not word.islower() for word in words)
    return formed / max(1, len(words)) * (0.6 + 0.3 * usual + 0.1 * named)


def _has_usual_case(word: str) -> bool:
    return word.isupper() or word[1:] == word[1:].lower()


def _is_odd(word: str) -> bool:
    """Whether no language in Latin script would write this."""
    for part in filter(None, _BETWEEN_WORDS.split(word)):
        accents_only = len(part) > 2 and not any(map(str.isascii, part))
        stray_capital = not part.isupper() and any(
            letter.isupper() and not letter.isascii() for letter in part[1:]
        )
        if accents_only or stray_capital or not part.isalpha() or "ƒ" in part:
            return True
    return False


def _mixes_alphabets(word: str) -> bool:
    lower = word.replace("İ", "I").lower()
    letters = {letter for letter in lower if letter.isalpha() and not letter.isascii()}
    # Turkish ş and Baltic š show as these two, in places where Icelandic never has them.
    return (
        lower.endswith("þ") or lower.startswith("ð") or not any(map(letters.issubset, _ALPHABETS))
    )
