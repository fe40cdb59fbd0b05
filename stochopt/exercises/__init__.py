"""Exercises in writing a method, and the checker that judges a program by its evaluations."""
