"""The codes of other countries."""
