"""Tables of nodes and edges: which layout each has, and its rows as part of a property graph."""
