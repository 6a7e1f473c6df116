"""The findings of studies in words, plots and reports."""
