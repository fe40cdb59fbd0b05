"""Solvers of other libraries, watched from the outside."""
