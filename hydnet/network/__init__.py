"""The graph of parts, its checks, and its assembly into one system of equations."""
