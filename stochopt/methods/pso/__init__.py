"""Particle swarms: the one loop, in `swarm`, and the variants that plug into it."""
