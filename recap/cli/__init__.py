"""The `recap` command: take a question, call the API, show the answer."""
