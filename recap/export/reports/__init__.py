"""One module for each kind of answer, named after it."""
