"""Simulated annealing. Start reading at `sa`."""
