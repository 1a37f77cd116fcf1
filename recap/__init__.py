"""RECAP shows how entities of a knowledge graph are related."""
