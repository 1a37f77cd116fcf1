"""The scores of the paper: pfitf, pattern informativeness and diversity."""
