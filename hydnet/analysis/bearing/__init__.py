"""One bearing on a test rig: its stiffness, its damping and its characteristic curves."""
