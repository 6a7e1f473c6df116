"""One run: steady, transient or linear; scenarios, checks and results."""
