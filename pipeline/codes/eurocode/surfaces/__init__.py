"""Pressure coefficients of walls and roofs, outside and inside: EN 1991-1-4:2005, section 7.2."""
