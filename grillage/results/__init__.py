"""Section forces, combinations, envelopes, influence."""
