"""Solves a building level by level, and each distinct level once."""
