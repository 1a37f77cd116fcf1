"""`recap cache`."""

import shutil
from pathlib import Path

import click

from recap.cli.call import Call, command, print_bytes
from recap.config import cache_folder, load_config
from recap.errors import UsageError
from recap.export.formats.json import encoded
from recap.export.writing import write_atomically
from recap.model.text import counted, printable
from recap.sources.cache import Cache


@command
@click.argument("action", type=click.Choice(["show", "clear"]), default="show")
@click.option("--clear", is_flag=True, help="The same as the action clear.")
def cache(call: Call, action: str, clear: bool) -> int:
    """Show or clear cached answers and file indexes."""
    if call.format not in ("text", "json"):
        raise UsageError("The cache is shown as text or json. Change --format or -o.")
    settings = load_config(call.config).cache
    answers, indexes = Cache(settings), cache_folder() / "indexes"
    if clear or action == "clear":
        answers.clear()
        shutil.rmtree(indexes, ignore_errors=True)
    usage, index_bytes = answers.usage(), _size(indexes)
    answers.close()
    facts = {
        "folder": str(cache_folder()),
        "answers": usage.entries,
        "answer_bytes": usage.bytes,
        "index_bytes": index_bytes,
    }
    lines = [
        f"Folder:  {printable(str(cache_folder()))}",
        f"Answers: {counted(usage.entries, 'entry', 'entries')}, {usage.bytes / 1e6:.1f} of "
        f"{settings.max_mb:g} MB, kept for {settings.expiry_hours:g} hours",
        f"Indexes: {index_bytes / 1e6:.1f} of {settings.max_index_mb:g} MB",
    ]
    text = encoded(facts) if call.format == "json" else "\n".join(lines)
    if call.output:
        write_atomically(call.output, [f"{text}\n".encode()])
    else:
        print_bytes([f"{text}\n".encode()])
    return 0


def _size(folder: Path) -> int:
    return sum(file.stat().st_size for file in folder.rglob("*") if file.is_file())
