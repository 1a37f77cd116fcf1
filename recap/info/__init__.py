"""What a graph holds, and what is worth asking of it."""
