"""Results written out: for a terminal, a page, a browser and LaTeX."""
