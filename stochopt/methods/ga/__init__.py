"""The genetic algorithm. Start reading at `ga`."""
