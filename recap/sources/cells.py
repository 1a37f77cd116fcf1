"""Values of any kind as the text of a cell."""

import datetime
import json
import unicodedata
from collections.abc import Mapping

import numpy as np


def as_text(cell: object) -> str:
    """A cell as a spreadsheet shows it: 1984, not 1984.0."""
    if isinstance(cell, np.generic):
        cell = cell.item() if cell.dtype.kind != "M" else str(cell).replace("NaT", "")
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return "" if cell != cell else str(int(cell)) if cell.is_integer() else f"{cell:.15g}"
    if isinstance(cell, datetime.datetime):
        return cell.isoformat(" ").removesuffix(" 00:00:00").replace("NaT", "")
    if isinstance(cell, Mapping):
        return json.dumps(cell, ensure_ascii=False, default=str) if cell else ""
    return "" if cell is None else unicodedata.normalize("NFC", str(cell))
