"""Operators that two or more families use, each with the steps that show it."""
