"""What sets a group of entities apart from its peers."""
