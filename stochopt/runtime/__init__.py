"""Processes, and taking turns on a shared server."""
