"""Where the oil comes from, and where it is kept."""
