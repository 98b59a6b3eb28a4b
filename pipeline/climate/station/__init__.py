"""One station: screening, exposure correction, and measured against code."""
