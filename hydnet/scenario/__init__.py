"""What happens to a machine: as users write it, and as a plan in SI for the solver."""
