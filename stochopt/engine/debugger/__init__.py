"""Shows a plain function at work, from its own lines and variables. It needs no annotations."""
