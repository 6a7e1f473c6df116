"""What `compare` and `fit` show."""
