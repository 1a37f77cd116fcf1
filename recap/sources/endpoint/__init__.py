"""A SPARQL endpoint as a source: transport, replies, retries, splitting, and the reads."""
