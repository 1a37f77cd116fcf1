"""`recap report`."""

import sys

import click

from recap.api import reports
from recap.cli.call import PARTIAL, Call, command, print_bytes
from recap.cli.terminal import say
from recap.errors import UsageError
from recap.model.text import listed


@command
@click.argument("case")
def report(call: Call, case: str) -> int:
    """Write a case as a report, in HTML or PDF. Needs no source."""
    form = call.form or (reports.format_of(call.output) if call.output else "text")
    if form == "pdf" and not call.output and sys.stdout.isatty():
        raise UsageError("A PDF cannot be shown in a terminal. Add -o FILE.pdf.")
    contents = reports.contents_in(case)
    if call.output:
        notes = reports.write_report(contents, call.output, case, form)
    else:
        content, notes = reports.rendered(contents, form)
        print_bytes([content])
    for note in notes:
        say(f"Note: {note}")
    behind = {finding.question for finding in contents.board.findings}
    partial = [str(q.number) for q in contents.questions if q.number in behind and not q.complete]
    if partial:
        which = f"question{'s' * (len(partial) > 1)} {listed(partial)}"
        say(f"Partial answer: some findings come from {which}. The report says what was partial.")
    return PARTIAL if partial else 0


_SHOWN = ("case", "form", "output")
for option in report.params:
    if isinstance(option, click.Option):
        option.hidden = option.name not in _SHOWN  # The rest are about a graph.
        if option.name == "form":
            option.type = click.Choice(reports.FORMATS, case_sensitive=False)
