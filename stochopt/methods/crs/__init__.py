"""Controlled random search. Start reading at `crs`."""
