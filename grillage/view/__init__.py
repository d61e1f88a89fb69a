"""3D scenes, plots, the report."""
