"""The search for values that pass."""
