"""E4D: every simple path between two entities, found in the data."""
