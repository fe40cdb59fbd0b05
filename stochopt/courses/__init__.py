"""A course file: reading it, and the path through the pages that follows from it."""
