"""A looked-up building in words, as a site file, and on a plan of its surroundings."""
