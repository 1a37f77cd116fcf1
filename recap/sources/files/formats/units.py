"""What the number in the evidence of a fact counts, in each format."""

from recap.sources.files.formats.known import Format, Yield
from recap.sources.files.memory import NETWORKX

_OWN = (Format.OWN_JSON, Format.OWN_CSV, Format.OWN_GRAPHML)
UNITS = {
    **{each.value.title: "edge" for each in Format if each.value.yields is Yield.ELEMENTS},
    **{each.value.title: "fact" for each in _OWN},
    NETWORKX: "edge",
    Format.OBO.value.title: "line",
    Format.GEDCOM.value.title: "line",
    Format.OBO_GRAPHS.value.title: "entry",
    Format.STIX.value.title: "object",
}
"""By `DocumentReport.format`. Any other has rows."""
