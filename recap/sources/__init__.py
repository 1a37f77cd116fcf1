"""Where facts come from: one read interface over files, endpoints and their union."""
