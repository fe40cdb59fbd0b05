"""Particle swarms. Start reading at `pso`; every other method here builds on its `Swarm`."""
