"""Stepping in time, and the dense solution. It knows no checks."""
