"""Facts on an endpoint: finding its shapes, fetching their triples, and folding them here."""
