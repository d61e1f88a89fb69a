"""Hand methods: formulas on plain numbers."""
