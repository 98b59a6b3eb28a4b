"""The site file: its tables, their checks, and a template."""
