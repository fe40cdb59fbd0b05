"""What a recording can be turned into."""
