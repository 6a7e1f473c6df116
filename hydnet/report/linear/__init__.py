"""What `freq`, `campbell` and `curves` show."""
