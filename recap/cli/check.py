"""`recap check`."""

import textwrap

import click

from recap.api import checking
from recap.api.settings import profile_name, profile_text, save_profile
from recap.cli.call import Call, command, print_bytes
from recap.cli.contact import with_contact
from recap.cli.terminal import flags, say
from recap.config import Config, config_file, config_folder, load_config
from recap.errors import UsageError
from recap.export.formats.json import encoded
from recap.export.writing import write_atomically
from recap.model.checkup import Checkup
from recap.model.text import printable
from recap.sources.opening import profiles

_SIGNS = {"ok": "ok", "warning": "note", "failure": "FAILS"}


@command
@click.argument("named", nargs=-1, metavar="[GRAPH]...")
@click.option("--save", metavar="NAME", help="Save the profile in your settings under this name.")
def check(call: Call, named: tuple[str, ...], save: str | None) -> int:
    """Say whether a source will work, and which profile to save for it."""
    if call.format not in ("text", "json"):
        raise UsageError("A check is shown as text or json. Change --format or -o.")
    config = load_config(call.config)
    call.graphs = (*named, *call.graphs)
    call.protect_sources(config)
    graphs = call.graphs or config.graphs
    if save and len(graphs) > 1:
        raise UsageError("--save names one profile. Check one graph at a time.")
    config = with_contact(graphs, config, call.config)
    checkups = [checking.check(graph, config=config, timeout=call.timeout) for graph in graphs]
    if call.format == "json":
        text = "\n".join(encoded(_record(checkup)) for checkup in checkups)
    else:
        text = "\n\n".join(_told(checkup, config, call.config, save) for checkup in checkups)
    if call.output:
        write_atomically(call.output, [f"{text}\n".encode()])
    else:
        print_bytes([f"{text}\n".encode()])
    if save and checkups[0].works:
        file = save_profile(save, checkups[0].profile, call.config)
        say(f"Saved in {file}. Use it with: --graph {save}")
    return 0 if all(checkup.works for checkup in checkups) else 1


def _record(checkup: Checkup) -> dict[str, object]:
    findings = [
        {"topic": each.topic, "verdict": each.verdict, "text": each.worded(flags)}
        for each in checkup.findings
    ]
    warnings = [finding.worded(flags) for finding in checkup.findings if finding.verdict != "ok"]
    return {
        "graph": checkup.graph,
        "works": checkup.works,
        "findings": findings,
        "warnings": warnings,
        "profile": checkup.profile,
    }


def _told(checkup: Checkup, config: Config, file: str | None, saving: str | None) -> str:
    lines = [f"{checkup.graph} {'will' if checkup.works else 'will not'} work.", ""]
    for finding in checkup.findings:
        head = f"  {_SIGNS[finding.verdict]:<5}  {finding.topic + ':':<13}"
        lines += textwrap.wrap(
            finding.worded(flags),
            100,
            initial_indent=head,
            subsequent_indent=" " * len(head),
            break_long_words=False,
            break_on_hyphens=False,
        )
    known = profiles(config).get(checkup.graph)
    if (
        checkup.works
        and not saving
        and not (known and checking.settings_of(known) == checkup.profile)
    ):
        place = config_file(file) or config_folder() / "config.toml"
        lines += ["", f"The profile to save, with --save NAME or in {place}:", ""]
        lines += profile_text(profile_name(checkup.graph, config), checkup.profile).splitlines()
    return "\n".join(map(printable, lines))
