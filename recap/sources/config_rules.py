"""The predicates that the config ignores, allows and follows: by IRI, or by name as a flag may."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from recap.config import Config
from recap.errors import ConfigError, EntityError, UnknownEntityError
from recap.model.text import printable
from recap.run import Run
from recap.sources.base import Source
from recap.sources.names.resolver import resolve_predicate
from recap.sources.prefixes import Prefixes
from recap.sources.rules import EdgeRule, PredicateSet
from recap.vocabulary import BUILT_IN, Vocabulary

_PREFIXED = re.compile(r"\S*:\S*")


@dataclass(frozen=True)
class Wishes:
    """`section` is where they stand in the config."""

    section: str
    ignore: Sequence[str] = ()
    allow: Sequence[str] = ()
    follow: Sequence[str] = ()

    @classmethod
    def of(cls, config: Config) -> "Wishes":
        return cls("search", config.search.ignore, config.search.allow, config.search.follow)

    @property
    def lists(self) -> dict[str, Sequence[str]]:
        return {"ignore": self.ignore, "allow": self.allow, "follow": self.follow}


def written_rule(
    wishes: Sequence[Wishes], prefixes: dict[str, str], vocabulary: Vocabulary = BUILT_IN
) -> EdgeRule:
    """With the entries that are IRIs or namespaces, which need no look at the graph."""
    rule, written = (
        EdgeRule(PredicateSet(frozenset(vocabulary.noise))),
        Prefixes(prefixes).predicate,
    )
    for own in wishes:
        rule = rule.changed(*(filter(None, map(written, texts)) for texts in own.lists.values()))
    return rule


def with_names(source: Source, wishes: Wishes, run: Run) -> Source:
    """Under a rule that has the other entries too."""
    prefixes, telling = Prefixes(source.prefixes), run.part(optional=True)
    found: dict[str, list[str]] = {}
    for setting, texts in wishes.lists.items():
        found[setting] = []
        for name in (text for text in texts if prefixes.predicate(text) is None):
            where = f"'{wishes.section}.{setting}' in the config"
            try:
                found[setting].append(resolve_predicate(source, name, run))
            except EntityError as error:
                if isinstance(error, UnknownEntityError) and _PREFIXED.fullmatch(name):
                    raise ConfigError(f"{where}: {prefixes.why_no_predicate(name)}") from None
                if not isinstance(error, UnknownEntityError) or setting == "allow":
                    raise ConfigError(f"{where}: {error}") from None
                # One config serves many graphs, and not all have every predicate.
                telling.note(f"{where} names '{printable(name)}', which {source.name} lacks.")
    if telling.completeness.notes:
        telling.absorb(source.loading)
        source.loading = telling.completeness
    if not any(found.values()):
        return source
    allowed = [*source.rule.allowed.entries, *found["allow"]]
    return source.under(source.rule.changed(found["ignore"], allowed, found["follow"]))
