"""Pressures on walls, roofs and cladding."""
