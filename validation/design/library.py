"""Creep, shrinkage and crack width against structuralcodes, and skipped where that is missing."""

from validation.design.deflection import against_structuralcodes


def checks():
    return list(against_structuralcodes())
