"""What turns oil into motion."""
