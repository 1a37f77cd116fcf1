"""Readers that fold stored triples into facts. They know nothing of files or endpoints."""
