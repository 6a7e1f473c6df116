"""A model as a unit for other simulators: an FMU for model exchange, after FMI 2.0."""
