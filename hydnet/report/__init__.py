"""Plots, the circuit diagram, HTML reports, and the words that they share with the terminal."""
