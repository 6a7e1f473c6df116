"""Measurements that are too slow or too dependent on the machine for the tests. Run them from the project's root."""
