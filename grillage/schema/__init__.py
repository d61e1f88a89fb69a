"""Checks data against the types of a model, which carry each number's dimension and range."""

from grillage.schema.check import built, checked

__all__ = ["built", "checked"]
