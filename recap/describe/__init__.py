"""One entity: its facts by predicate, and its neighbours."""
