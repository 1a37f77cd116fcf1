"""An investigation: a board of findings, the questions asked, and the file that holds them."""
