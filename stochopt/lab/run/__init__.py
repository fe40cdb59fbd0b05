"""Making an experiment's runs, and keeping their rows."""
