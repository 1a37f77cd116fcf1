"""From all paths to an explanation: filters, strategies, the merge, and sentences."""
