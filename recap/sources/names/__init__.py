"""From what people type to entities."""
