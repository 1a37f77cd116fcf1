"""Facts, paths and patterns as sentences, for every question. It finds nothing."""
