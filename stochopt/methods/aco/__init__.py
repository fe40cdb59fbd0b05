"""Ant colonies. Start reading at `aco`."""
