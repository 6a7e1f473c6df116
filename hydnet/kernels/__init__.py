"""Symbolic expressions as fast functions. It knows no hydraulics."""
