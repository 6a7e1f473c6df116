"""Equilibria: afloat, and at rest on the seats."""
