"""Processes, and taking turns on a shared server."""

PUBLIC_URL_VARIABLE = "STOCHOPT_PUBLIC_URL"
"""How `stochopt serve --public-url` tells the pages. The address ends with a slash."""
