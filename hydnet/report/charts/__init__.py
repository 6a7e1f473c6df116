"""A plot is described once, as a `Chart`, and drawn by Matplotlib or by Plotly."""
