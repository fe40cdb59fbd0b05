"""The page on which a lecturer marks hand-ins."""
