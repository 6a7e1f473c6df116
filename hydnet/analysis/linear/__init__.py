"""Small motions of the whole machine about an operating point."""
