"""The paths that `best` would choose, found without listing the rest."""
