"""The self-organising migrating algorithm. Start reading at `soma`."""
