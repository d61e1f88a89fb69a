"""Materials, shapes and their properties."""
