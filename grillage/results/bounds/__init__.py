"""Bounds on the results of many levels at once, and the search for what governs."""
