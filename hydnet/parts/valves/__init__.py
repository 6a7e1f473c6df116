"""Valves of the supply unit."""
