"""The poles and modes of a machine in one state, and why it is unstable."""
