"""Terms, paths and completeness: plain data, with no I/O."""
