"""What a lecturer sets, what a student hands in, and how it is marked."""
