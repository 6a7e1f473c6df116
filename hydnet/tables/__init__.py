"""What all input is made of: a validated table of quantities."""
