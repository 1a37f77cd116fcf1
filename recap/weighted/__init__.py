"""Long routes and nearest entities, under a cost that shuns hubs."""
