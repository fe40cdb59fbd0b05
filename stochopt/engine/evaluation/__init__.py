"""The parts of an evaluation: repair, then measure, then the incumbent."""
