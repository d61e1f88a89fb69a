"""The frame model: nodes, members, supports, loads."""
