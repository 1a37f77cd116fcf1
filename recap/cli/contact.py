"""Asking for a contact before the first use of a public service that wants one."""

import sys
from collections.abc import Sequence

import click
from msgspec.structs import replace

from recap.api.settings import CONTACT_QUESTION, needing_contact, save_contact
from recap.cli.terminal import say
from recap.config import Config
from recap.errors import FileError


def with_contact(graphs: Sequence[str], config: Config, file: str | None) -> Config:
    """Asks only where a person can answer."""
    watched = sys.stdin and sys.stdin.isatty() and sys.stderr.isatty()
    if not (watched and (graph := needing_contact(graphs, config))):
        return config
    say(f"{graph} {CONTACT_QUESTION}")
    question = "Your e-mail address or web page (Enter to go on without)"
    if not (contact := click.prompt(question, default="", show_default=False, err=True).strip()):
        return config
    try:
        say(f"Saved in {save_contact(contact, file)}.")
    except FileError as error:
        say(f"Note: the contact is used only this once. {error}")
    return replace(config, endpoints=replace(config.endpoints, contact=contact))
