"""A model's equations in print, read back from the very expressions that are simulated."""
