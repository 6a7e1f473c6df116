"""What `steady` shows."""
