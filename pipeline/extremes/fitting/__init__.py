"""From a sample to return levels with their intervals."""
