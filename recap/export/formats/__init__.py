"""One module for each format. Each turns a report into pieces of text."""
