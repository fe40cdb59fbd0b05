"""What all swarms share: options, topologies, and how the loop is shown."""
