"""Blind search."""
