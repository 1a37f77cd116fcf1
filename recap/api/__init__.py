"""`open_graph`, and one method for each question. Each module adds its own to `Graph`."""
