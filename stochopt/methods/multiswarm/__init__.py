"""Several swarms at once, for landscapes that change."""
