"""A floor compared up the ladder; parameter sweeps."""
