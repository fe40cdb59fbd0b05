"""Evolutionary search with soft selection, without and with erosion of the landscape."""
