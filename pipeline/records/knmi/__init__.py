"""KNMI's files: their names, their contents, and simulated ones."""
