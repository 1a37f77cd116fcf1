"""Nodes and edges with properties, from any reader, as triples and facts."""

from recap.sources.property_graph.columns import Column, Ref, columns_of
from recap.sources.property_graph.graph import PropertyGraph
from recap.sources.property_graph.part import Part

__all__ = ["Column", "Part", "PropertyGraph", "Ref", "columns_of"]
