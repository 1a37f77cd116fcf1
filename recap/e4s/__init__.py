"""E4S: paths whose patterns the schema suggests, and the relatedness of predicates."""
