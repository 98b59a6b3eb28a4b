"""Wind-area maps held against the records."""
