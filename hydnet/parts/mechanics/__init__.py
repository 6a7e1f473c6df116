"""Bodies, and what drives and loads them."""
