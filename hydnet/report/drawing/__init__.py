"""The machine to scale, with its results on it."""
