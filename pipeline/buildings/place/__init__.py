"""A looked-up building: as the tables of a site file, and held against such a file."""
