"""The words of one answer: names for its entities, senses for its predicates, and its facts."""

from collections.abc import Iterable, Mapping, Sequence

from recap.model.answer import Answer
from recap.model.facts import Edge, Fact, Role
from recap.model.glossary import Glossary, Phrase, Sense
from recap.model.ledger import Ledger
from recap.model.scope import Scope
from recap.model.text import readable
from recap.vocabulary import BUILT_IN
from recap.wording.grammar import phrase_of, plain, quoted
from recap.wording.kinds import nouns_of
from recap.wording.lexicon import is_plural
from recap.wording.names import Mentions, in_sentence, sort_in_title
from recap.wording.phrases import noun_of, verb, with_article
from recap.wording.qualifiers import in_brief
from recap.wording.senses import sense_of

BETWEEN_HOPS = " · "


class Words:
    def __init__(
        self,
        labels: Mapping[str, str],
        glossary: Glossary,
        ledger: Ledger | None = None,
        scope: Scope | None = None,
    ) -> None:
        self.glossary = glossary
        self.ledger = Ledger() if ledger is None else ledger
        self.scope = scope or Scope()
        self._labels = labels
        self._guessed: dict[str, Sense] = {}

    @classmethod
    def of(cls, answer: Answer) -> "Words":
        return cls(answer.labels, answer.glossary, answer.ledger, answer.scope)

    def label(self, iri: str) -> str:
        given = self.glossary.names.get(iri) or self._labels.get(iri)
        return given or self.ledger.labels.get(iri) or readable(iri)

    def facts(self, edge: Edge, link: Iterable[Edge] = ()) -> Sequence[Fact]:
        """Those to tell of an edge, with those of its twins in `link`. None if it is plain."""
        if not self.ledger.qualified:
            return ()
        same = self.same_fact(edge)
        twins = [edge, *(twin for twin in link if twin != edge and self.same_fact(twin) == same)]
        each = sorted(map(self.ledger.qualifying, twins), key=len, reverse=True)
        facts = list(each[0])
        for more in filter(None, each[1:]):
            known = {(fact.period, fact.qualifiers, fact.standing) for fact in facts}
            facts += [f for f in more if (f.period, f.qualifiers, f.standing) not in known]
        if not any(each[1:]):
            return facts
        facts = [fact for fact in facts if fact.is_qualified]
        return sorted(facts, key=lambda fact: (not fact.period.dated, fact.period.first_day))

    def remark(self, edge: Edge, link: Iterable[Edge] = ()) -> str:
        """Its qualifiers in brief, such as "1990–1994"."""
        facts, marking = self.facts(edge, link), self.scope.marks_undated
        return in_brief(facts, self.label, mark_undated=marking) if facts or marking else ""

    def name(self, entity: str) -> str:
        """As it stands within a sentence."""
        return in_sentence(self.label(entity), self.sort(entity))

    def mentions(self) -> Mentions:
        return Mentions(self.name, self.glossary.unnamed)

    def sort(self, entity: str) -> str:
        return self.glossary.sorts.get(entity) or sort_in_title(self.label(entity))

    def kind_name(self, kind: str) -> str:
        """For a legend."""
        return self._labels.get(kind) or self.nouns(kind)[0]

    def sort_in(self, role: Role) -> str:
        """The sort that an entity must have to be in this role, if there is just one."""
        sense = self.sense(role.predicate)
        sorts = sense.object if role.inverse else sense.subject
        return sorts[0] if len(sorts) == 1 else ""

    def lacks_noun(self, kind: str) -> bool:
        """Whether a class is known only by a code such as Q515, or by a plural."""
        noun, several = self.nouns(kind)
        plural = noun == several and is_plural(noun.rpartition(" ")[2])
        return plural or (noun[-1:].isdigit() and self.label(kind) == readable(kind))

    def nouns(self, kind: str) -> tuple[str, str]:
        return self.glossary.nouns.get(kind) or nouns_of(kind, self.label(kind), BUILT_IN)

    def sense(self, predicate: str) -> Sense:
        found = self.glossary.senses.get(predicate) or self._guessed.get(predicate)
        if found:
            return found
        made = self._guessed[predicate] = sense_of(predicate, self.label(predicate), BUILT_IN)
        return made

    def same_role(self, role: Role) -> Role:
        """Equal for roles that state the same fact: twins, inverses and both ways of a symmetry."""
        sense = self.sense(role.predicate)
        return Role(
            sense.same.predicate, role.inverse != sense.same.inverse and not sense.symmetric
        )

    def same_fact(self, edge: Edge) -> Edge:
        """Equal for edges that state the same fact."""
        sense = self.sense(edge.predicate)
        turn = edge.subject > edge.object if sense.symmetric else sense.same.inverse
        subject, _, value = edge[::-1] if turn else edge
        return Edge(subject, sense.same.predicate, value)

    def phrase(self, predicate: str, subject: str = "", value: str = "") -> Phrase:
        """The words for a fact between entities of these sorts. If they do not fit, the label."""
        sense = self.sense(predicate)
        if subject in sense.when:
            return sense.when[subject]
        if _fits(subject, sense.subject) and _fits(value, sense.object):
            return sense.phrase
        return quoted(plain(self.label(predicate)))

    def verb(self, role: Role, sort: str = "", other: str = "") -> str:
        """What an entity of this sort does to one of the `other`, such as "directed {}"."""
        inverse = role.inverse and not self.sense(role.predicate).symmetric
        sorts = (other, sort) if inverse else (sort, other)
        return verb(self.phrase(role.predicate, *sorts), inverse)

    def own_verb(self, role: Role) -> str:
        """In the words of the label: "is an author of {}" where `verb` gives "wrote {}"."""
        label = self.label(role.predicate)
        noun = noun_of(phrase_of(label))
        own = Phrase(noun=f"{with_article(noun)} of {{}}") if noun else quoted(plain(label))
        return verb(own, role.inverse)

    def value_verb(self, predicate: str) -> str:
        """For a number or a text, whatever the label."""
        return f"has the value {{}} for “{self.label(predicate).replace('{}', '{ }')}”"

    def verb_unlike(self, role: Role, others: Iterable[Role]) -> str:
        """For a role whose usual words are those of other predicates too."""
        taken = {text for other in others for text in (self.verb(other), self.own_verb(other))}
        own = self.own_verb(role)
        return own if own not in taken else verb(quoted(role.predicate), role.inverse)

    def says_less(self, predicate: str) -> bool:
        """Whether it is a raw key whose words claim less than those of its curated twin."""
        sense = self.sense(predicate)
        return sense.raw and (sense.phrase.unsure or sense.phrase.forward.startswith("lists "))

    def precedence(self, predicate: str) -> tuple[bool, int, bool, bool]:
        """Lowest for the predicate to tell first."""
        sense = self.sense(predicate)
        return sense.phrase.unsure, -sense.telling, sense.raw, sense.same.inverse

    def distinct(self, facts: Iterable[Edge]) -> list[Edge]:
        """Each fact once, in the best of its forms, the most telling first."""
        best: dict[Edge, Edge] = {}
        for fact in sorted(facts, key=lambda fact: self.precedence(fact.predicate)):
            best.setdefault(self.same_fact(fact), fact)
        return list(best.values())

    def pattern(self, roles: Sequence[Role]) -> str:
        """Such as "← director · writer →"."""
        return BETWEEN_HOPS.join(
            f"← {self.label(predicate)}" if inverse else f"{self.label(predicate)} →"
            for predicate, inverse in roles
        )


def _fits(sort: str, wanted: Sequence[str]) -> bool:
    return not sort or not wanted or sort in wanted
