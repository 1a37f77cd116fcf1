"""A link's dates, roles, amounts and sources, as the end of its clause."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from recap.model.facts import Fact, Literal, Meaning, Standing, Term
from recap.model.ledger import affirmed
from recap.model.periods import Moment, Period
from recap.model.text import counted, listed, readable
from recap.wording.amounts import totals

Name = Callable[[str], str]

NEVER_TOGETHER = "These facts never held at the same time."
UNDATED = "undated"

_MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July", "August", "September"),
    *("October", "November", "December"),
)
_UNKNOWN = "at an unknown time"
_MOST_TOLD = 3
_LONGEST_VALUE = 60


def circumstances(
    facts: Sequence[Fact], name: Name, *, since: bool = True, mark_undated: bool = False
) -> str:
    """Such as " as treasurer from 1990 to 1994 and since 2018"; empty for a plain fact.

    Without `since`, which wants a verb in the perfect, an open period is told with "from".
    """
    held = affirmed(facts)
    dated = any(fact.period.dated for fact in held)
    told = _each_or_all(held, name, since)
    remarks = [*_weights(held, name), *[UNDATED] * (mark_undated and not dated)]
    if held and all(fact.standing is Standing.QUOTED for fact in held):
        remarks.append("only quoted")
    if denials := [fact for fact in facts if fact.standing is Standing.NEGATED]:
        remarks.append(f"also denied {when(span(denials))}".strip())
    if sources := list(dict.fromkeys(v for fact in held for v in fact.values(Meaning.SOURCE))):
        # One reference may have many parts, of which a name says more than an address or a code.
        first = min(sources, key=lambda v: 2 if isinstance(v, Literal) else name(v) == readable(v))
        remarks.append(f"source: {text_of(first, name)}{' and more' * (len(sources) > 1)}")
    return "".join(f" {part}" for part in (told, remarks and f"({'; '.join(remarks)})") if part)


def in_brief(facts: Sequence[Fact], name: Name, *, mark_undated: bool = False) -> str:
    """For an arrow or a cell: such as "1990–1994, treasurer"."""
    held = affirmed(facts)
    periods = list(dict.fromkeys(fact.period for fact in held))
    amounts = [text for fact in held[:2] if (text := _amount(fact, name))]
    several = (amounts and len(held) > 1) or len(periods) > 2
    if any(period.dated for period in periods):
        told = [span(held), *(p for p in periods if not p.dated)] if several else periods
        times = [_years(period) or f"some {UNDATED}" for period in told]
    else:
        over = periods and all(period.ended for period in periods)
        times = [*["ended"] * bool(over), *[UNDATED] * mark_undated]
    parts = [
        *dict.fromkeys(times),
        *_roles_of_all(held, name)[:1],
        *([f"{len(held):,}×", *totals(held, name)] if several else amounts),
        *_weights(held, name),
        *["also denied"] * (len(held) < len(facts)),
    ]
    return ", ".join(filter(None, parts))


def each_in_brief(remarks: Mapping[str, str], apart: bool) -> str:
    """Such as " (Ann: 1990–1994; Bob: since 2018; never at the same time)", from each one's own."""
    parts = [f"{who}: {text}" for who, text in remarks.items() if text]
    if len(set(remarks.values())) == 1:
        parts = list(filter(None, set(remarks.values())))
    parts[_MOST_TOLD + 1 :] = ["…"] * (len(parts) > _MOST_TOLD + 1)
    parts += ["never at the same time"] * apart
    return f" ({'; '.join(parts)})" if parts else ""


def span(facts: Iterable[Fact]) -> Period:
    """From the first day of those that are dated to their last."""
    periods = [fact.period for fact in facts if fact.period.dated]
    if len(periods) < 2:
        return periods[0] if periods else Period()
    first = min(periods, key=lambda period: period.first_day)
    last = max(periods, key=lambda period: period.last_day)
    return Period(first.start, last.end, once=bool(first.start and last.end), ended=last.ended)


def when(period: Period, since: bool = True) -> str:
    """Such as "from 1990 to 1994"; empty if undated."""
    start, end = period.start, period.end
    if start and start == end:
        return f"{'on' if start.day else 'in'} {date(start)}"
    if start and end:
        form = "between {} and {}" if period.once else "from {} to {}"
        return form.format(date(start), date(end))
    if start:
        lasting = "since" if since and period.goes_on else "from"
        return f"{'no earlier than' if period.once else lasting} {date(start)}"
    return f"{'by' if period.once else 'until'} {date(end)}" if end else ""


def date(moment: Moment) -> str:
    if moment.years > 1:
        return f"the {moment.year}s" if moment.year > 0 else f"about {1 - moment.year} BCE"
    year = str(moment.year) if moment.year > 0 else f"{1 - moment.year} BCE"
    month = _MONTHS[moment.month - 1] if moment.month else ""
    return " ".join(filter(None, (str(moment.day or ""), month, year)))


def text_of(value: Term, name: Name) -> str:
    text = " ".join((value.text if isinstance(value, Literal) else name(value)).split())
    return text if len(text) <= _LONGEST_VALUE else text[: _LONGEST_VALUE - 1] + "…"


def _each_or_all(facts: Sequence[Fact], name: Name, since: bool) -> str:
    """A few facts are told one by one. Many are counted, and so are amounts that add up."""
    # Two sources of one fact are one fact, but two equal payments are two.
    distinct = list(
        {
            place if fact.values(Meaning.AMOUNT) else (fact.period, fact.values(Meaning.ROLE)): fact
            for place, fact in enumerate(facts)
        }.values()
    )
    undated = sum(not fact.period.dated for fact in distinct)
    mixed = 0 < undated < len(distinct)
    sums = totals(distinct, name) if len(distinct) > 1 else []
    if not sums and len(distinct) <= _MOST_TOLD:
        priced = any(fact.values(Meaning.AMOUNT) for fact in distinct)
        each = (_of_one(fact, name, since, mixed, priced) for fact in distinct)
        return listed([text for text in each if text])
    figures = [counted(len(distinct), "time")]
    figures += [f"{listed(sums)} in all"] if sums else []
    roles = _roles_of_all(distinct, name)
    parts = (roles and f"as {listed(roles)}", f"({', '.join(figures)})", when(span(facts), since))
    return " ".join(part for part in (*parts, f"and {_UNKNOWN}" * mixed) if part)


def _of_one(fact: Fact, name: Name, since: bool, among_dated: bool, priced: bool) -> str:
    """What the others of its link have and it lacks is said, or theirs would seem to be its own."""
    amount, roles = _amount(fact, name) or "no amount" * priced, _roles_of_all([fact], name)
    parts = (
        amount and f"({amount})",
        roles and f"as {listed(roles)}",
        when(fact.period, since) or _UNKNOWN * among_dated,
    )
    return " ".join(part for part in parts if part)


def _amount(fact: Fact, name: Name) -> str:
    amounts = [text_of(value, name) for value in fact.values(Meaning.AMOUNT)[:_MOST_TOLD]]
    units = [text_of(value, name) for value in fact.values(Meaning.UNIT)[:1]]
    return " ".join([listed(amounts), *units]) if amounts else ""


def _weights(facts: Sequence[Fact], name: Name) -> list[str]:
    """They are not added up, since a weight may be a strength or a distance."""
    texts = list(dict.fromkeys(text_of(v, name) for f in facts for v in f.values(Meaning.WEIGHT)))
    if len(texts) > _MOST_TOLD:
        texts[_MOST_TOLD:] = [f"{len(texts) - _MOST_TOLD:,} more"]
    return [f"weight{'s' * (len(texts) > 1)} {listed(texts)}"] if texts else []


def _roles_of_all(facts: Sequence[Fact], name: Name) -> list[str]:
    shared = facts[0].values(Meaning.ROLE) if facts else ()
    shared = tuple(role for role in shared if all(role in f.values(Meaning.ROLE) for f in facts))
    return [text_of(role, name) for role in shared[:_MOST_TOLD]]


def _years(period: Period) -> str:
    start, end = (
        moment and Moment(moment.year, years=moment.years) for moment in (period.start, period.end)
    )
    if start and end:
        return date(start) if start == end else f"{date(start)}–{date(end)}"
    over = ", ended" if start and period.ended else ""
    return when(Period(start, end, period.once, period.ended)) + over
