"""Sizing of one kind of part, as a designer goes about it. Only these studies know part types."""
