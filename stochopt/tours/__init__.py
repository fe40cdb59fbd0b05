"""Tours: a Markdown file of stops that leads a student through a chapter."""
