"""The circuit diagram."""
