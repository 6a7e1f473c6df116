"""A model held against measurements: comparing the two, and fitting the one to the other."""
