"""Element matrices, constraints, assembly, factorisation, stability."""
