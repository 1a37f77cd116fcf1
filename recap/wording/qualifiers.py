"""A fact's dates, role and amount, as the end of its clause."""

from collections.abc import Callable, Sequence

from recap.model.facts import Fact, Literal, Meaning, Term
from recap.model.periods import Moment, Period
from recap.model.text import listed

_MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July", "August", "September"),
    *("October", "November", "December"),
)
_MOST_TOLD = 3


def have_ended(facts: Sequence[Fact]) -> bool:
    """Whether the graph gives each of an edge's facts an end, so that the past tense is true."""
    return bool(facts) and all(fact.period.end or fact.period.ended for fact in facts)


def circumstances(facts: Sequence[Fact], name: Callable[[str], str]) -> str:
    """Such as " as treasurer from 1990 to 1994 and since 2018"; empty for a plain fact."""
    ordered = sorted(facts, key=lambda fact: fact.period.first_day)
    told = [text for fact in ordered if (text := _of_one(fact, name))]
    if len(told) > _MOST_TOLD:
        told[_MOST_TOLD - 1 :] = [f"{len(told) - _MOST_TOLD + 1:,} more times"]
    return f" {listed(list(dict.fromkeys(told)))}" if told else ""


def when(period: Period) -> str:
    """Such as "from 1990 to 1994"; empty if undated."""
    start, end = period.start, period.end
    if start and start == end:
        return f"{'on' if start.day else 'in'} {date(start)}"
    if start and end:
        form = "between {} and {}" if period.once else "from {} to {}"
        return form.format(date(start), date(end))
    if start and period.once:
        return f"no earlier than {date(start)}"
    if start:
        word = "from" if period.ended else "since"
        return f"{word} {date(start)}"
    return f"{'by' if period.once else 'until'} {date(end)}" if end else ""


def date(moment: Moment) -> str:
    if moment.years > 1:
        return f"the {moment.year}s"
    year = str(moment.year) if moment.year > 0 else f"{1 - moment.year} BCE"
    month = _MONTHS[moment.month - 1] if moment.month else ""
    return " ".join(filter(None, (str(moment.day or ""), month, year)))


def _of_one(fact: Fact, name: Callable[[str], str]) -> str:
    def texts(meaning: Meaning) -> list[str]:
        values: Sequence[Term] = fact.values(meaning)
        return [value.text if isinstance(value, Literal) else name(value) for value in values]

    amount = " ".join([listed(texts(Meaning.AMOUNT)), *texts(Meaning.UNIT)[:1]])
    parts = (
        f"({amount})" if texts(Meaning.AMOUNT) else "",
        f"as {listed(texts(Meaning.ROLE))}" if texts(Meaning.ROLE) else "",
        when(fact.period),
    )
    return " ".join(filter(None, parts))
