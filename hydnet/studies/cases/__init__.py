"""What a study runs, and what it keeps of each run."""
