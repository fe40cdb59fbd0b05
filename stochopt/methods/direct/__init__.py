"""Local methods that need no gradient."""
