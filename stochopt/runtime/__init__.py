"""Processes, and taking turns on a shared server."""

import sys

IN_BROWSER = sys.platform == "emscripten"
"""There it has neither threads nor processes, and only the packages of `browser/runtime.toml`."""
PUBLIC_URL_VARIABLE = "STOCHOPT_PUBLIC_URL"
"""How `stochopt serve --public-url` tells the pages. The address ends with a slash."""
