"""Differential evolution. Start reading at `de`."""
