"""What all swarms share: options, topologies, walls, and how the loop is shown."""
