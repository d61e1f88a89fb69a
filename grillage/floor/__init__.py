"""The floor description, its idealisations as frames, and results in its own terms."""
