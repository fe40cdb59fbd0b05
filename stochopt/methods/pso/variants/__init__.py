"""The variants of PSO. Each is a subclass of `Swarm` that replaces the methods that differ."""
