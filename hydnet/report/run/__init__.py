"""What a run in time shows."""
