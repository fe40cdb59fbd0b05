"""Python in the visitor's browser: fetching it, its sandbox, and the page that uses it."""
