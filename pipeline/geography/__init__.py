"""The country's shapes, its places and its wind areas."""
