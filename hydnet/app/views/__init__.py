"""The tabs of the page: each works something out, and shows it."""
