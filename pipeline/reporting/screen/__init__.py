"""A ranking of buildings as a page, a workbook and GeoJSON."""
