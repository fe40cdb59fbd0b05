"""One method made of others: a descent, a scan along the axes, and CMA-ES with a model."""
