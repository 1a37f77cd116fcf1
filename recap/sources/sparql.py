"""The one place where text from users or graphs is written into SPARQL."""

import re
from collections.abc import Iterable
from urllib.parse import quote

from recap.errors import UsageError
from recap.model.facts import Literal, Term
from recap.sources.rules import EdgeRule, PredicateSet

_IRI = re.compile(r'[A-Za-z][A-Za-z0-9+.-]*:[^\x00-\x20<>"{}|^`\\\ud800-\udfff]*')
_LANGUAGE = re.compile(r"[A-Za-z]+(-[A-Za-z0-9]+)*")
_PLAIN = re.compile(r"[\w:/#.-]+", re.ASCII)
_ESCAPES = {"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r", "\t": "\\t"}
# Some engines expand \uXXXX before they parse, even after an escaped backslash. Writing the
# letter itself as an escape leaves them nothing to misread.
_NEEDS_ESCAPE = re.compile(r'[\\"\x00-\x1f]|(?<=\\)[uU]|[\ud800-\udfff]')


def is_iri(text: str) -> bool:
    """Whether `text` can stand between angle brackets in a query."""
    return _IRI.fullmatch(text) is not None


def escaped_iri(text: str) -> str:
    """A malformed IRI from a lenient store, percent-encoded until strict parsers take it."""
    if not re.match(r"[A-Za-z][A-Za-z0-9+.-]*:", text):
        text = "urn:relative:" + text
    address, mark, fragment = re.sub("%(?![0-9A-Fa-f]{2})", "%25", text).partition("#")
    return re.sub(
        r'[\x00-\x20\x7f-\x9f<>"{}|^`\\\[\]]',
        lambda found: quote(found[0], safe=""),
        address + mark + fragment.replace("#", "%23"),
    )


def is_language(tag: str) -> bool:
    return _LANGUAGE.fullmatch(tag) is not None


def term(value: Term) -> str:
    """An IRI or a literal as SPARQL (and Turtle) text."""
    if isinstance(value, str):
        if not is_iri(value):
            raise UsageError(
                f"{value!r} is not a valid IRI. Give an address such as http://…/name."
            )
        return f"<{value}>"
    quoted = '"' + _NEEDS_ESCAPE.sub(_escape, value.text) + '"'
    if value.lang:
        if not is_language(value.lang):
            raise UsageError(f"{value.lang!r} is not a language tag. Use one such as en or pt-BR.")
        return f"{quoted}@{value.lang}"
    return f"{quoted}^^{term(value.datatype)}" if value.datatype else quoted


def values(variable: str, terms: Iterable[Term]) -> str:
    return f"VALUES {variable} {{ {' '.join(map(term, terms))} }}"


def values_to_group(variable: str, iris: Iterable[str]) -> str:
    """With an IRI that nothing has: grouping by a single given value can crash Virtuoso 7.2.5."""
    return values(variable, [*iris, "urn:recap:nothing"])


def among(variable: str, terms: Iterable[Term]) -> str:
    return f"{variable} IN ({', '.join(map(term, terms))})"


def checked_among(variable: str, terms: Iterable[Term]) -> str:
    """`among` as a mere check. From a bare IN, Virtuoso may start, and scan whole predicates."""
    return checked(among(variable, terms))


def checked(test: str) -> str:
    """`test`, hidden from the planner. Virtuoso may scan an index to size a bare `isIRI`."""
    return f"IF({test}, 1, 0) = 1"


def admitted(variable: str, rule: EdgeRule) -> str:
    """An expression that is true where the predicate in `variable` makes edges."""
    clean = _outside(variable, rule.noise)
    tests = [f"(({clean}) || {_within(variable, rule.followed)})" if rule.followed else clean]
    if rule.ignored:
        tests.append(_outside(variable, rule.ignored))
    if rule.allowed:
        tests.append(_within(variable, rule.allowed))
    return " && ".join(tests)


def _within(variable: str, predicates: PredicateSet) -> str:
    tests = [f"{variable} = {term(iri)}" for iri in predicates.iris]
    return f"({' || '.join(tests + _in_namespaces(variable, predicates))})"


def _outside(variable: str, predicates: PredicateSet) -> str:
    """In few tests: Blazegraph takes seconds to plan a long chain of them."""
    tests = ["!" + test for test in _in_namespaces(variable, predicates)]
    if predicates.iris:
        tests.insert(0, f"{variable} NOT IN ({', '.join(map(term, predicates.iris))})")
    return " && ".join(tests) or "true"


def _in_namespaces(variable: str, predicates: PredicateSet) -> list[str]:
    # Virtuoso matches an IRI's bytes, so only ASCII can go into a regular expression.
    plain = [n.replace(".", "[.]") for n in predicates.namespaces if _PLAIN.fullmatch(n)]
    others = [n for n in predicates.namespaces if not _PLAIN.fullmatch(n)]
    tests = [f"STRSTARTS(STR({variable}), {term(Literal(n))})" for n in others]
    if plain:
        tests.append(f"REGEX(STR({variable}), {term(Literal('^(' + '|'.join(plain) + ')'))})")
    return tests


def _escape(found: re.Match[str]) -> str:
    character = found[0]
    if "\ud800" <= character <= "\udfff":
        return "\ufffd"
    return _ESCAPES.get(character) or f"\\u{ord(character):04X}"
