"""How related two entities are, as one number."""
