"""What follows from real buildings: a plan in blocks, tall neighbours, terrain by sector."""
