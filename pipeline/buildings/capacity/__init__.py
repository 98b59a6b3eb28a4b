"""What the structure and its foundation can carry."""
