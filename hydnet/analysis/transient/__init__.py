"""A run in time, and its result."""
