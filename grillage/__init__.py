"""Concrete ribbed floors as 3D grillages."""
