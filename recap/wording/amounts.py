"""Adding up the amounts of several facts."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from decimal import Decimal, localcontext

from recap.model.facts import Fact, Literal, Meaning
from recap.wording.lexicon import words

_AMOUNT = re.compile(
    r"""(?P<before>[$€£¥₹]|[A-Z]{3}\ )?
    (?P<number>[+-]?(?:[1-9]\d{0,2}(?:,\d{3}){1,6}|\d{1,20})(?:\.\d{1,20})?(?:[eE][+-]?\d\d?)?)
    (?P<after>\ ?[$€£¥₹]|\ [A-Z]{3})?""",
    re.VERBOSE | re.ASCII,
)
_MOST_UNITS = 3


def totals(facts: Sequence[Fact], name: Callable[[str], str]) -> list[str]:
    """One for each unit, such as "1,200 EUR". None unless every fact has an amount that adds up.

    What holds over a period does not: a salary of 40 and then 50 is no salary of 90.
    """
    if any(f.period.ended or (not f.period.once and f.period.dated) for f in facts):
        return []
    sums: dict[tuple[str, str], Decimal] = defaultdict(Decimal)
    predicates = set()
    with localcontext(prec=250):
        for qualifiers, times in Counter(fact.qualifiers for fact in facts).items():
            amounts = [each for each in qualifiers if each.meaning is Meaning.AMOUNT]
            if len(amounts) != 1 or not isinstance(amounts[0].value, Literal):
                return []
            if not (found := _AMOUNT.fullmatch(amounts[0].value.text.strip())):
                return []
            given = (each.value for each in qualifiers if each.meaning is Meaning.UNIT)
            units = (unit.text if isinstance(unit, Literal) else name(unit) for unit in given)
            after = " ".join([found["after"] or "", *units])
            sums[found["before"] or "", after] += times * Decimal(found["number"].replace(",", ""))
            predicates.add(amounts[0].predicate)
    said = " ".join([*map(name, predicates), *(after for _, after in sums)]).lower()
    if len(predicates) > 1 or len(sums) > _MOST_UNITS:
        return []
    if set(re.findall(r"[a-z]+|%", said)).intersection(words("no_total")):
        return []
    return [f"{before}{total:,f}{after}" for (before, after), total in sorted(sums.items())]
