"""Bearings: each lays out its pockets, and one pocket model does the rest."""
