"""Many runs to one end."""
