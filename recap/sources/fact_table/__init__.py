"""The side table: for each edge its facts, with their periods, qualifiers and evidence."""
