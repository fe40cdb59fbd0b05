"""A fixed function on a box: a built-in, a formula or a function in Python."""
