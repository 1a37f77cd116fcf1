"""Lists against lists: which names of one lead to which of the other."""
