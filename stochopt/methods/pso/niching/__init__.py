"""Swarms that look for many optima in one run."""
