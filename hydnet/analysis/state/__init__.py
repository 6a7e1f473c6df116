"""What can be read off a machine in one state."""
