"""Model files, tables, meshes."""
