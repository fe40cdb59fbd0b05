"""The vocabulary of pictures and sentences."""
