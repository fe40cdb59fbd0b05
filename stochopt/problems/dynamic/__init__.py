"""Landscapes that change during a run."""
