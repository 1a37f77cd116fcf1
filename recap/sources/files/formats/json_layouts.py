"""The keys under which JSON files keep nodes, edges and their ends."""

from typing import Any

NODE_LISTS = ("nodes", "vertices")
EDGE_LISTS = ("links", "edges", "relationships", "rels")
WRAPPERS = ("graph", "elements")

_ENDS = (
    ("subject", "object"),
    ("start", "end"),
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("startNode", "endNode"),
    ("_from", "_to"),
    ("_outV", "_inV"),
    ("source_id", "target_id"),
    ("sourceId", "targetId"),
    ("from_id", "to_id"),
    ("fromId", "toId"),
    ("start_id", "end_id"),
    ("head", "tail"),
)


def is_cytoscape_element(record: dict[str, Any]) -> bool:
    """Such a one has even its id under `data`."""
    return isinstance(record.get("data"), dict) and not record.keys() & {"id", "kind"}


def ends_of(record: dict[str, Any]) -> tuple[str, str] | None:
    """The keys of its two ends, if it is an edge."""
    if record.get("group") == "nodes" or record.get("type") == "node":
        return None
    holder = record["data"] if is_cytoscape_element(record) else record
    found = [ends for ends in _ENDS if ends[0] in holder and ends[1] in holder]
    # Elsewhere than in Neo4j, a start and an end are dates.
    if len(found) > 1 and found[0][0] == "start" and record.get("type") != "relationship":
        return found[1]
    return found[0] if found else None
