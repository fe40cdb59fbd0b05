"""What an experiment is, and how it is written down."""
