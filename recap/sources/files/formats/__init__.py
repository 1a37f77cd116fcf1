"""Formats other than RDF and text tables, and graphs in memory. Readers load when needed."""
