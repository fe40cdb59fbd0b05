"""A folder per page of the course. Each declares a `Page` or a `Chapter`."""
