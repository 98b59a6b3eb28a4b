"""KNMI's Data Platform: its EDR service and its 10-minute NetCDF files."""
