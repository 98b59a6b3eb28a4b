"""Many buildings at once: the list, each one's row, and their ranking."""
