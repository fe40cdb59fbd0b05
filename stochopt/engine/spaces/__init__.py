"""Where candidates live."""
