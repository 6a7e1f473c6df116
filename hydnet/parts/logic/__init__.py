"""Interlocks and control loops."""
