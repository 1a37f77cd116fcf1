"""What a graph holds, in words for the terminal and the window."""

from collections import defaultdict

from recap.info.answer import Info
from recap.model.text import counted, listed
from recap.sources.reports import DocumentReport

_MOST_DOCUMENTS = 12
_MOST_HEADINGS = 8


def size(info: Info) -> str:
    """Such as "46 entities and 1,390 facts, with 1 predicate."."""
    if not info.links:
        return "No link was found." if info.estimated or not info.complete else "It has no links."

    def figure(name: str, text: str) -> str:
        if name in info.at_least:
            return f"at least {text}"
        return f"about {text}" if name in info.estimated else text

    text = (
        f"{figure('entities', counted(info.entities, 'entity', 'entities'))} and "
        f"{figure('facts', counted(info.facts, 'fact'))}"
    )
    if info.facts != info.links:
        text += f", which make {counted(info.links, 'link')}"
    text += f", with {counted(info.predicate_count, 'predicate')}."
    if info.unasserted:
        verb = "is" if info.unasserted == 1 else "are"
        text += (
            f" {counted(info.unasserted, 'more fact')} {verb} negated, deprecated or only quoted."
        )
    return text[0].upper() + text[1:]


def readings(info: Info) -> list[tuple[str, str]]:
    """For each document: (what it was read as, the details)."""
    documents = [report for report in info.documents if report.format or report.unread]
    told = [(_read_as(report), _details(report)) for report in documents[:_MOST_DOCUMENTS]]
    if more := documents[_MOST_DOCUMENTS:]:
        formats = sorted({report.format or "not read" for report in more})
        told.append((f"{counted(len(more), 'more file')}: {listed(formats)}.", ""))
    return told


def _read_as(report: DocumentReport) -> str:
    if not report.format:
        return f"{report.title}: passed over ({listed(report.unread)})."
    amounts = ((report.entities, "node"), (report.links, "edge"), (report.triples, "triple"))
    held = listed([counted(*amount) for amount in amounts if amount[0]])
    return f"{report.title}: {', '.join(filter(None, (report.format, report.layout, held)))}."


def _details(report: DocumentReport) -> str:
    if not report.format:
        return ""
    headings = defaultdict(list)
    for heading, use in report.columns.items():
        headings[use].append(heading)
    in_order = sorted(headings.items(), key=lambda entry: entry[0] in ("attribute", "qualifier"))
    parts = [f"{use.capitalize()}: {_few(own)}." for use, own in in_order]
    return " ".join([*parts, *[f"Left out: {listed(report.unread)}."] * bool(report.unread)])


def _few(headings: list[str]) -> str:
    more = len(headings) - _MOST_HEADINGS
    return ", ".join(headings[:_MOST_HEADINGS]) + (f" and {more:,} more" if more > 0 else "")
