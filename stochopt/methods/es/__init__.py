"""Evolution strategies. Start reading at `es11`."""
