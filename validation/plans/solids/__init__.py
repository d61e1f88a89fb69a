"""Skew floors in 3D elasticity. docs/validation/solids.md says how they were solved."""
