"""From rows to measures, verdicts and charts."""
