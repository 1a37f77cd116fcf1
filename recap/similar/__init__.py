"""Query by example: other pairs that are related as two entities are."""
